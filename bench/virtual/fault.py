"""A named fault of a virtual device, with the procedure and the clause that must catch it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    procedure: str  # empty for a fault of the bench, which must never give FAIL
    clause: str  # of TS 3/2014-S, unless it starts with another document's name
    en: str
    cs: str
    layout: str = "serial"  # the virtual bench that has the device
