"""The options of `stopbench run` for the plan `sequences`."""

import click

from bench.cli.words import Function, say


def sequence_options(command: Function) -> Function:
    command = click.option(
        "--replay",
        metavar="EVENTS",
        help=say("For sequences: play only these events.", "Pro sequences: přehraje jen tyto události."),
    )(command)
    command = click.option(
        "--seed",
        type=int,
        metavar="N",
        help=say("The seed of the walks; random unless given.", "Semínko náhodných průchodů; jinak se vylosuje."),
    )(command)
    return click.option(
        "--walks",
        type=int,
        default=0,
        metavar="N",
        help=say("For sequences: add N random walks.", "Pro sequences: přidá N náhodných průchodů."),
    )(command)
