"""Plain tables. rich would take seconds over a whole fleet."""

from collections.abc import Sequence

import click

from bench.cli.words import language
from reports.text import Text, printable

Row = tuple[Sequence[str], str | None]  # the cells, and their colour


def print_columns(headings: Sequence[Text], rows: Sequence[Row]) -> None:
    """A column that is empty throughout is left out."""
    table = [[each(language()) for each in headings], *([printable(cell) for cell in cells] for cells, _ in rows)]
    widths = {place: max(map(len, column)) for place, column in enumerate(zip(*table, strict=True)) if any(column[1:])}
    heading, *lines = (
        "  ".join(cells[place].ljust(width) for place, width in widths.items()).rstrip() for cells in table
    )
    styled = (click.style(line, fg=colour) if colour else line for line, (_, colour) in zip(lines, rows, strict=True))
    click.echo("\n".join([click.style(heading, bold=True), *styled]))
