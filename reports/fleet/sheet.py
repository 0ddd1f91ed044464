"""The cells of a CSV or XLSX file, however a spreadsheet saved it."""

import codecs
import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import islice
from pathlib import Path
from typing import Any

from reports.disk import MB, read_at_most
from reports.encodings import unicode_encoding
from reports.errors import InputError
from reports.text import Text

Cell = str | date
Row = tuple[int, list[Cell]]  # with its number, as the spreadsheet shows it

MOST_ROWS = 100_000

_LARGEST_FILE = 20 * MB
_LARGEST_UNPACKED = 100 * MB
_MOST_COLUMNS = 100
_LAST_ROW_OF_EXCEL = 1_048_576
_HEADER_WITHIN = 50  # rows that are not empty
_DELIMITERS = ";\t,|"


@dataclass(frozen=True)
class Sheet:
    header: Row
    rows: list[Row]  # those below it that are not empty


# How many of the wanted columns a row names.
Likeness = Callable[[list[Cell]], int]


def read_sheet(path: Path, likeness: Likeness, name: str | None = None) -> Sheet | None:
    """None if no row looks like a header."""
    try:
        data = read_at_most(path, _LARGEST_FILE)
    except OSError as error:
        raise _refusal(
            path, Text(f"cannot read it: {error.strerror}", f"soubor nelze číst: {error.strerror}")
        ) from error
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise _refusal(
            path,
            Text(
                "this is an old or a password-protected workbook; save it as XLSX or CSV, with no password",
                "jde o starý nebo heslem chráněný sešit; uložte jej jako XLSX nebo CSV bez hesla",
            ),
        )
    if data.startswith(b"PK\x03\x04"):
        return _from_workbook(path, data, likeness, name)
    return _from_text(path, _decoded(path, data), likeness)


def _refusal(path: Path, problem: Text) -> InputError:
    return InputError(Text.verbatim(f"{path}:") + problem)


def _filled(rows: Iterable[tuple[int, Sequence[Any]]]) -> Iterator[Row]:
    for number, values in rows:
        if any(values) and any(cells := [_cell(each) for each in values]):
            yield number, cells


def _cell(value: object) -> Cell:
    if isinstance(value, date):
        return value
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else " ".join(str(value).replace("\ufeff", "").replace("\u200b", "").split())


def _header(rows: Iterator[Row], likeness: Likeness) -> tuple[int, Row]:
    """The first of the rows that look most like one."""
    scored = ((likeness(cells), (number, cells)) for number, cells in islice(rows, _HEADER_WITHIN))
    return max(scored, key=lambda each: each[0], default=(0, (0, [])))


def _sheet(path: Path, header: Row, rows: Iterator[Row]) -> Sheet:
    below = list(islice((row for row in rows if row[0] > header[0]), MOST_ROWS + 1))
    if len(below) > MOST_ROWS:
        raise _refusal(path, Text(f"it has more than {MOST_ROWS} rows", f"má více než {MOST_ROWS} řádků"))
    return Sheet(header, below)


def _decoded(path: Path, data: bytes) -> str:
    encoding = unicode_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        text, lenient = "\0", data.decode(encoding, errors="replace")
        if len(re.findall("[\xa0-\u017f]", lenient)) > lenient.count("\ufffd"):
            line = lenient.count("\n", 0, lenient.index("\ufffd")) + 1
            raise _refusal(
                path,
                Text(f"line {line} is in another encoding than the rest", f"řádek {line} má jiné kódování než zbytek"),
            ) from error
        if encoding == "utf-8-sig" and not data.startswith(codecs.BOM_UTF8):
            text = data.decode("cp1250", errors="replace").replace("\ufffd", "\0")  # what Czech Excel calls CSV
    if "\0" in text:
        raise _refusal(
            path,
            Text(
                "this is neither XLSX nor text in UTF-8, UTF-16 or Windows-1250; save it as CSV UTF-8",
                "nejde o XLSX ani o text v UTF-8, UTF-16 či Windows-1250; uložte jej jako CSV UTF-8",
            ),
        )
    return text.removesuffix("\x1a")


def _from_text(path: Path, text: str, likeness: Likeness) -> Sheet | None:
    def rows(delimiter: str, strict: bool) -> Iterator[Row]:
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=strict)
        number = 0
        try:
            for number, values in enumerate(reader, start=1):
                if len(values) > _MOST_COLUMNS and any(values[_MOST_COLUMNS:]) and strict:
                    raise _refusal(
                        path,
                        Text(
                            f"row {number} has over {_MOST_COLUMNS} columns",
                            f"řádek {number} má přes {_MOST_COLUMNS} sloupců",
                        ),
                    )
                if values:
                    yield from _filled([(number, values[:_MOST_COLUMNS])])
        except csv.Error as error:
            if strict:
                raise _refusal(
                    path,
                    Text(
                        f"row {number + 1}: a quotation mark is out of place, or a cell is far too long ({error})",
                        f"řádek {number + 1}: uvozovky nejsou na svém místě, nebo je buňka příliš dlouhá ({error})",
                    ),
                ) from error

    headers = {each: _header(rows(each, strict=False), likeness) for each in _DELIMITERS}
    delimiter = max(headers, key=lambda each: headers[each][0])
    score, header = headers[delimiter]
    return _sheet(path, header, rows(delimiter, strict=True)) if score else None


def _from_workbook(path: Path, data: bytes, likeness: Likeness, name: str | None) -> Sheet | None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as packed:
            if sum(each.file_size for each in packed.infolist()) > _LARGEST_UNPACKED:
                limit = _LARGEST_UNPACKED // MB
                raise _refusal(path, Text(f"unpacked, it is over {limit} MB", f"po rozbalení má přes {limit} MB"))
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which do not matter here
            return _from_worksheets(path, data, likeness, name)
    except InputError:
        raise
    except Exception as error:  # openpyxl has no error of its own for a damaged file
        raise _refusal(
            path,
            Text(
                f"this workbook cannot be read ({error!r}); save it again as XLSX or CSV",
                f"tento sešit nelze přečíst ({error!r}); uložte jej znovu jako XLSX nebo CSV",
            ),
        ) from error


def _from_worksheets(path: Path, data: bytes, likeness: Likeness, name: str | None) -> Sheet | None:
    import openpyxl

    values, formulas = (
        openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=each, keep_links=False)
        for each in (True, False)
    )

    def rows(title: str) -> Iterator[Row]:
        # The size that a sheet states for itself is often wrong.
        both = (
            book[title].iter_rows(max_row=_LAST_ROW_OF_EXCEL, max_col=_MOST_COLUMNS, values_only=True)
            for book in (values, formulas)
        )
        for number, (results, written) in enumerate(zip(*both, strict=False), start=1):
            if any(written):
                # A formula that was never calculated must not read as an empty cell.
                cells = [source if value is None else value for value, source in zip(results, written, strict=True)]
                yield from _filled([(number, cells)])

    titles = [
        each.title for each in values.worksheets if each.title == name or (not name and each.sheet_state == "visible")
    ]
    headers = {title: _header(rows(title), likeness) for title in titles}
    best = max((score for score, _ in headers.values()), default=0)
    fitting = [title for title, (score, _) in headers.items() if score and score >= min(best, 3)]
    if len(fitting) > 1 or not titles:
        choice = ", ".join(fitting or values.sheetnames)
        raise _refusal(
            path, Text(f"choose one of its sheets with --sheet: {choice}", f"vyberte list volbou --sheet: {choice}")
        )
    return _sheet(path, headers[fitting[0]][1], rows(fitting[0])) if fitting else None
