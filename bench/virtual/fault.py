"""The devices that `stopbench selftest` tries: faulty ones that must be caught, and correct ones that must pass."""

from dataclasses import dataclass

from bench.virtual.variants import DEFAULT_VARIANT
from reports.text import Text, as_text


class _Described:
    en: Text | str
    cs: str | None

    def __post_init__(self) -> None:
        for language, words in zip(("en", "cs"), self.about, strict=True):
            object.__setattr__(self, language, words)

    @property
    def about(self) -> Text:
        return as_text(self.en, self.cs)


@dataclass(frozen=True)
class Fault(_Described):
    """A named fault of a virtual device, with the procedure and the clause that must catch it."""

    # Several ids with spaces between them, or the name of a plan, stand for any of those procedures.
    procedure: str  # empty for a fault of the bench, which must never give FAIL
    clause: str  # of TS 3/2014-S, unless it starts with another document's name
    en: Text | str  # what it does: one Text, or else its two languages
    cs: str | None = None
    layout: str = "serial"  # the virtual bench that has the device
    case: str = ""  # the one case of the procedure that shows it, where those before would only cost time
    variant: str = DEFAULT_VARIANT
    fitment: str = "wired"
    same_as: str = ""  # the fault whose behaviour it has, in another fitment
    other_clauses: tuple[str, ...] = ()  # which it breaks as well, so that the first FAIL may be under one of these


@dataclass(frozen=True)
class CorrectDevice(_Described):
    plan: str
    en: Text | str  # what it does: one Text, or else its two languages
    cs: str | None = None
    layout: str = "serial"
    variant: str = DEFAULT_VARIANT
    fitment: str = "wired"
    cases: str = ""  # patterns for the only cases of the plan that run, with spaces between them
