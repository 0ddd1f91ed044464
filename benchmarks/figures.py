"""What a benchmark reports."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Figure:
    name: str
    target: str
    measured: str
    met: bool | None  # None where there is no target


@dataclass(frozen=True)
class Report:
    figures: list[Figure]
    profile: list[str] = field(default_factory=list)  # where the time or the error goes


def percentile(values: Sequence[float], percent: float) -> float:
    """By nearest rank, so it is a value that was measured."""
    return sorted(values)[math.ceil(len(values) * percent / 100) - 1]


def ms(seconds: float) -> str:
    return f"{seconds * 1000:.2f} ms"


def scaled(count: int, scale: float) -> int:
    return max(4, round(count * scale))
