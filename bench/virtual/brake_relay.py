"""The relay of the brake valve. It fails safe: without power its contact opens, and the train brakes."""

import asyncio
from collections.abc import Sequence

from bench.virtual.faults import Faults

_GLITCH_S = 0.05
_BOUNCE_S = 0.002


class BrakeRelay:
    def __init__(self, faults: Faults, bounces: bool) -> None:
        self._faults, self._bounces = faults, bounces
        self.energised = False
        self.repeats_unread_glitches = False
        self._glitches: list[tuple[float, float]] = []
        self._unread: list[tuple[float, float]] = []  # glitches in which nobody has read the contact yet

    @property
    def closed(self) -> bool:
        if "never-brakes" in self._faults or "brake-stuck-on" in self._faults:
            return "never-brakes" in self._faults
        now = asyncio.get_running_loop().time()
        self._repeat_the_unread(now)
        return self.energised != any(start <= now < end for start, end in self._glitches)

    def energise(self, energised: bool) -> None:
        if energised != self.energised:
            self.energised = energised
            if energised:
                self._glitches, self._unread = [], []
            if self._bounces:
                self._reverse(after=_BOUNCE_S, seconds=_BOUNCE_S)

    def glitch(self, after: float = 0.1, seconds: float = _GLITCH_S) -> None:
        self._reverse(after, seconds)
        if self.repeats_unread_glitches:
            self._unread.append(self._glitches[-1])

    def reverse_during(self, spans: Sequence[tuple[float, float]]) -> None:
        """Each from and until a reading of the monotonic clock."""
        self._glitches = list(spans)

    def _reverse(self, after: float, seconds: float) -> None:
        start = asyncio.get_running_loop().time() + after
        self._glitches.append((start, start + seconds))

    def _repeat_the_unread(self, now: float) -> None:
        """Where many benches share a processor, a sample can be later than a glitch is long."""
        self._glitches += [(now, now + end - start) for start, end in self._unread if end <= now]
        self._unread = [(start, end) for start, end in self._unread if start > now]
