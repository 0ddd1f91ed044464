"""The decorators that make a pytest function a procedure."""

from dataclasses import dataclass
from typing import Any

import pytest

from drivers.profile import Timing
from reports.text import Text

MARKERS = (
    "procedure(spec): a stopbench procedure; use bench.procedures.procedure",
    "clauses(*numbers): the clauses that a procedure checks",
    "case_title(text): the title of one case of a procedure",
)


@dataclass(frozen=True)
class ProcedureSpec:
    id: str
    title: Text
    own_start: bool
    stops: bool
    windows: int

    def estimate_s(self, timing: Timing) -> float:
        window = timing.hold_s if self.stops else timing.quiet_s
        return self.windows * window + 3 * timing.settle_s + self.stops * timing.boot_s / 4


def procedure(
    id: str, title: Text, *, own_start: bool = False, stops: bool = False, windows: int = 1
) -> pytest.MarkDecorator:
    """Declare a procedure.

    It starts with the radio idle in GSM-R CZ, unless `own_start` says that it calls `radio.prepare` or
    `power.restart` itself. `stops` and `windows` only serve the estimate of the time remaining.
    """
    return pytest.mark.procedure(ProcedureSpec(id, title, own_start, stops, windows))


def clauses(*numbers: str) -> pytest.MarkDecorator:
    return pytest.mark.clauses(*numbers)


def case(id: str, title: Text, *values: object) -> Any:
    """One case for `pytest.mark.parametrize`, with its title in the protocol."""
    return pytest.param(*values, id=id, marks=pytest.mark.case_title.with_args(title))
