"""Splits the body of a command line into commands (V.250 5.3, 5.4)."""

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass
from enum import Enum

from drivers.gsmr.results import CommandError


class Form(Enum):
    RUN = ""
    SET = "="
    READ = "?"
    TEST = "=?"


@dataclass(frozen=True)
class Command:
    text: str  # as sent, but for case and blanks outside strings
    name: str
    form: Form = Form.RUN
    arguments: tuple[str, ...] = ()  # strings keep their quotes; an omitted one is empty

    def given(self, index: int) -> bool:
        return index < len(self.arguments) and self.arguments[index] != ""

    def number(self, index: int, allowed: Container[int], default: int | None = None) -> int:
        if not self.given(index) and default is not None:
            return default
        if not self.given(index) or not self.arguments[index].isdigit() or int(self.arguments[index]) not in allowed:
            raise CommandError
        return int(self.arguments[index])

    def string(self, index: int) -> str:
        """Hosts differ on quoting, so either is taken."""
        if not self.given(index):
            raise CommandError
        return _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), self.arguments[index].strip('"'))

    def digits(self, index: int) -> str:
        if not re.fullmatch("[0-9]+", value := self.string(index)):
            raise CommandError
        return value

    def at_most(self, count: int) -> None:
        if len(self.arguments) > count:
            raise CommandError


_ESCAPE = re.compile(r"\\([0-9A-Fa-f]{2})")
_VALUE = r'(?:"[^"]*"|[^",;?]*)'
# V.250 reserves "+"; vendors start their own names with the other signs.
_EXTENDED = re.compile(rf"([+^$#%*!@_][A-Z][A-Z0-9!%\-./:_]*)(=\?|\?|=({_VALUE}(?:,{_VALUE})*))?(?:;|\Z)")
_DIAL = re.compile(r"D([^;]*;?)")
_REGISTER = re.compile(r"S(\d+)(\?|=(\d*))")
_BASIC = re.compile(r"(?!S)([&\\]?[A-Z])(\d*)")


def parse(body: str) -> Iterator[Command]:
    """Yield the commands one by one, so that those before a syntax error still run."""
    line = _normalise(body)
    position = 0
    while position < len(line):
        if line[position] == ";":  # many hosts put one after a basic command too
            position += 1
            continue
        command, position = _parse_one(line, position)
        yield command


def _parse_one(line: str, position: int) -> tuple[Command, int]:
    if match := _EXTENDED.match(line, position):
        text = match[0].removesuffix(";")
        if match[3] is None:
            return Command(text, match[1], Form(match[2] or "")), match.end()
        arguments = re.findall(f"({_VALUE}),", match[3] + ",") if match[3] else []
        return Command(text, match[1], Form.SET, tuple(arguments)), match.end()
    if match := _DIAL.match(line, position):
        return Command(match[0], "D", Form.RUN, (match[1],)), match.end()
    if match := _REGISTER.match(line, position):
        form = Form.READ if match[2] == "?" else Form.SET
        return Command(match[0], f"S{int(match[1])}", form, (match[3] or "",)), match.end()
    if match := _BASIC.match(line, position):
        return Command(match[0], match[1], Form.RUN, (match[2],)), match.end()
    raise CommandError


def _normalise(body: str) -> str:
    pieces = body.split('"')
    return '"'.join(piece if index % 2 else piece.replace(" ", "").upper() for index, piece in enumerate(pieces))
