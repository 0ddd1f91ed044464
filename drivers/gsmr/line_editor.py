"""Gathers the host's bytes into command lines (V.250 5.2)."""

from dataclasses import dataclass

LONGEST_LINE = 1024


@dataclass(frozen=True)
class Line:
    body: str  # without "AT"
    too_long: bool = False


class LineEditor:
    def __init__(self) -> None:
        self._after_a = False
        self._body: list[str] | None = None
        self._overflowed = False
        self._last = Line("")

    @property
    def mid_line(self) -> bool:
        return self._after_a or self._body is not None

    def take(self, byte: int, terminator: int, backspace: int) -> Line | None:
        """Take one byte, and return the line that it completes."""
        code = byte & 0x7F  # 5.1: only the low seven bits count
        if self._body is None:
            return self._seek_prefix(chr(code).upper())
        if code == terminator:
            self._last = Line("".join(self._body), self._overflowed)
            self._body, self._overflowed = None, False
            return self._last
        if code == backspace:
            del self._body[-1:]
        elif len(self._body) >= LONGEST_LINE:
            self._overflowed = True
        elif chr(code).isprintable():
            self._body.append(chr(code))
        return None

    def _seek_prefix(self, character: str) -> Line | None:
        after_a, self._after_a = self._after_a, character == "A"
        if after_a and character == "T":
            self._body = []
        return self._last if after_a and character == "/" else None
