"""`stopbench protocol`: write a protocol again from its record."""

from pathlib import Path

import click

from bench.cli.words import common_options, language, say
from reports.errors import InputError, RecordError


@click.command(
    help=say(
        "Write the protocol of a record.\n\nIt goes beside the record, and its path is printed. "
        "A protocol that is there already is kept.",
        "Vystaví protokol ze záznamu.\n\nUloží jej vedle záznamu a vypíše jeho cestu. Existující protokol ponechá.",
    )
)
@click.argument("record", type=click.Path(path_type=Path))
@common_options
def protocol(record: Path) -> None:
    from reports.archive import protocol_path
    from reports.journal import read_record
    from reports.protocol import write_protocol

    try:
        read = read_record(record)
    except RecordError as error:
        raise InputError(error.text) from error
    path = protocol_path(record, read.header.id, language())
    if not path.exists():
        write_protocol(read, path, language())
    click.echo(path)
