"""What the bench knows of the radio's state. Everything else reads it here."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from drivers.gsmr.network import GSMR_CZ, Plmn
from drivers.profiles.radio import Mode
from drivers.timeline import now


@dataclass
class RadioState:
    started: bool = False
    stopped: bool = False  # STOP may be in force
    suspect: bool = False  # a check failed, or the emulator stalled, since the last restart
    doubted_at: float = math.inf
    ready_from: int | None = None  # the cursor of its first join since the restart
    starts_by: float = 0  # when boot_s runs out
    slow_to_join: bool = False  # in some start it looked ready well before it was
    mode: Mode | None = None  # as the bench last left it
    plmn: Plmn | None = GSMR_CZ  # None without coverage
    sim: Plmn | None = None  # the issuer; None before the first start

    @property
    def ready(self) -> bool:
        """It has joined a call, which is the only sure sign that its start is over."""
        return self.ready_from is not None

    @property
    def may_be_starting(self) -> bool:
        return not self.ready and now() < self.starts_by

    @property
    def could_stop_wrongly(self) -> bool:
        """It is not in STOP, and neither its mode nor its network is known to turn STOP off."""
        return not self.stopped and self.mode not in ("shunting", "trs") and not self.is_abroad

    @property
    def is_abroad(self) -> bool:
        """Or in a Czech public network."""
        return self.plmn not in (GSMR_CZ, None)

    @property
    def is_watched(self) -> bool:
        """After a failure it is let be: a radio that hung has earned its FAIL."""
        return self.started and not self.suspect

    def doubt(self) -> None:
        """What the radio is doing is not known any more. It is not judged until it has been restarted."""
        self.suspect, self.doubted_at = True, min(self.doubted_at, now())

    def expect_stop(self) -> None:
        self.stopped = True

    @contextmanager
    def unwatched(self) -> Iterator[None]:
        """Meanwhile the radio may go off through no fault of a cable. If it did, call `switched_off` afterwards."""
        started, self.started = self.started, False
        try:
            yield
        finally:
            self.started = started

    def switched_off(self) -> None:
        self.started = False

    def switched_on(self, boot_s: float) -> None:
        self.ready_from, self.starts_by = None, now() + boot_s

    def has_started(self, sim: Plmn) -> None:
        self.started, self.stopped, self.suspect, self.doubted_at, self.sim = True, False, False, math.inf, sim

    def has_joined(self, cursor: int) -> None:
        if self.ready_from is None:
            self.ready_from = cursor
