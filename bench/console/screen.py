"""The terminal, in one language. Text is never read as markup."""

from collections.abc import Iterator
from contextlib import contextmanager

import rich.text
from rich.console import Console
from rich.live import Live

from reports.text import Language, Text, printable

_COLOURS = {"PASS": "green", "FAIL": "red", "NOT_APPLICABLE": "bright_black"}


def colour(verdict: str) -> str:
    return _COLOURS.get(verdict, "yellow")


class _Console(Console):
    def on_broken_pipe(self) -> None:
        """rich would exit with 1, which means FAIL. The record matters more than the screen."""
        self.quiet = True


class Screen:
    def __init__(self, language: Language, stderr: bool = False) -> None:
        self.language = language
        self.console = _Console(stderr=stderr, markup=False, highlight=False, emoji=False)
        self.live: Live | None = None
        if reconfigure := getattr(self.console.file, "reconfigure", None):
            reconfigure(errors="replace")  # a terminal that lacks a letter must not end the run

    def styled(self, text: Text | str, style: str = "") -> rich.text.Text:
        return rich.text.Text(printable(text if isinstance(text, str) else text(self.language)), style)

    def say(self, text: Text | str, style: str = "") -> None:
        """Lines are left to the terminal to wrap, so that a path can be copied."""
        self.console.print(self.styled(text, style), soft_wrap=True)

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Take the live display away while someone types."""
        live = self.live
        if live is not None:
            live.stop()
        try:
            yield
        finally:
            if live is not None:
                live.start()
