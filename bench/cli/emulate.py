"""`stopbench emulate`: the module emulator alone."""

from contextlib import suppress
from pathlib import Path

import click

from bench.cli.words import common_options, language, say
from drivers.errors import BenchError
from reports.errors import InputError
from reports.text import tr


@click.command(
    help=say(
        tr(
            "Emulate the GSM-R module, with buttons.\n\nThe keys 2, 4 and s start and end 299, 499 and STOP. The key "
            "c calls the radio, n changes the network, and r restarts the module. Without a terminal, write 299, 499, "
            "STOP, CALL, NETWORK, RESTART or END on a line of standard input."
        )
    )
)
@click.option("--port", required=True, metavar="PORT", help=say(tr("Serial port to the radio.")))
@click.option(
    "--speed",
    type=click.IntRange(50, 4_000_000),
    default=115200,
    metavar="BAUD",
    help=say(tr("Baud rate, if the radio profile has none; 115200 unless given.")),
)
@click.option(
    "--radio",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help=say(tr("Radio profile with the module's banner and commands.")),
)
@common_options
def emulate(port: str, speed: int, radio: Path | None) -> None:
    from labgrid import Target
    from labgrid.resource import RawSerialPort

    from bench.config.bench_file import load_profile
    from bench.console.buttons import ButtonBox
    from bench.console.screen import Screen
    from bench.run.signals import Interruptions
    from drivers.base import Context
    from drivers.gsmr.network import GSMR_CZ
    from drivers.network import ModuleEmulatorDriver

    screen = Screen(language())
    with suppress(KeyboardInterrupt), Interruptions(), Target("main") as target:
        context = Context.of(target)
        if radio is not None:
            context.profile = load_profile(radio)
        RawSerialPort(target, "module", port=port, speed=speed)
        driver = ModuleEmulatorDriver(target, None)
        try:
            target.activate(driver)
        except BenchError as error:
            raise InputError(error.text) from error
        driver.module_on(GSMR_CZ)
        where = driver.description
        screen.say(tr("Emulating a module in GSM-R CZ on {where}.", where=where))
        try:
            ButtonBox(screen, driver, context.timeline).serve()
        finally:
            driver.end_all()
