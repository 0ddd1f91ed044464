"""The virtual radio's confirmations of emergency calls."""

from dataclasses import dataclass

from bench.virtual.faults import Faults
from bench.virtual.stop_logic import GroupCall

_DELAY_S = 0.2  # a real radio waits a random time


@dataclass
class _Entry:
    call: GroupCall
    originator: bool
    began: float
    ended: float = 0.0


class Confirmations:
    def __init__(self, faults: Faults) -> None:
        self._faults = faults
        self._current: _Entry | None = None
        self._waiting: list[_Entry] = []

    def follow(self, joined: GroupCall | None, originator: bool, now: float) -> None:
        if self._current is not None and self._current.call != joined:
            self._current.ended = now
            self._waiting.append(self._current)
            self._current = None
        if self._current is None and joined is not None and joined.is_emergency:
            self._current = _Entry(joined, originator, now)

    def due(self, now: float) -> list[str]:
        """The commands that send the next one."""
        if not self._waiting or now < self._waiting[0].ended + _DELAY_S or "never-confirms" in self._faults:
            return []
        entry = self._waiting.pop(0)
        tag = 3 if entry.originator and "confirms-as-receiver" not in self._faults else 2
        duration = 0 if "confirms-without-duration" in self._faults else round((entry.ended - entry.began) * 10)
        digits = (entry.call.area + entry.call.group).ljust(8, "F")
        element = (
            bytes([0, tag, 13])
            + duration.to_bytes(3, "little")
            + round((now - entry.ended) * 10).to_bytes(4, "little")
            + bytes([5 - int(entry.call.priority or 5), 0])
            + bytes.fromhex(digits[::-1])[::-1]
        )
        return [f'AT+CUUS1=1,1,1,"{element.hex().upper()}0500"', "ATD*754#1612;", "AT+CUUS1=1,1,1"]
