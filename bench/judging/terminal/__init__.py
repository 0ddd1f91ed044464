"""The dispatcher terminal as the subject of a run."""

from bench.judging.subject import Subject


class Terminal(Subject):
    _USES = ("exchange", "panel", "power")

    def prepare(self) -> None:
        raise NotImplementedError
