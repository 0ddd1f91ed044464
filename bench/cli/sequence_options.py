"""The options of `stopbench run` for the plan `sequences`."""

import click

from bench.cli.words import Function


def sequence_options(command: Function) -> Function:
    command = click.option("--replay")(command)
    command = click.option("--seed", type=int)(command)
    return click.option("--walks", type=click.IntRange(0), default=0)(command)
