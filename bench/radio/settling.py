"""Gives the radio its time to take in a change of the network: settle_s, or less if it shows that it has."""

import math
import re
from collections.abc import Iterable
from itertools import permutations

from bench.radio import events
from bench.radio.events import PanelRead, TakenIn
from bench.radio.rules.model import is_emergency, is_stop_broadcast
from drivers.base import Context
from drivers.capabilities import CallEnded, CallRaised
from drivers.gsmr.calls import Call
from drivers.gsmr.facts import Announced, Commanded, Dialled, Joined, Left, Uplink
from drivers.timeline import Event, Moment, Timeline, now

GROUP_CALLS_LISTED = re.compile(r"\+CALCC(=0|;|$)")
CALLS_LISTED = re.compile(r"\+CLCC(;|$)")
NETWORK_READ = re.compile(r"\+COPS\?")
REGISTRATION_READ = re.compile(r"\+(COPS|CREG)\?")

_CHANGES: tuple[type, ...] = (
    *(CallRaised, CallEnded, Announced, Joined, Left, Dialled, Uplink),
    *(events.NetworkChanging, events.CellChanging, events.TalkerChanging, TakenIn, events.Started),
    *(events.DriverBegan, events.DriverFinished, events.ModeAsked, events.ModeEntered),
)


def last_change_at(timeline: Timeline) -> float:
    """When something last happened that a radio could answer with its brake."""
    latest: list[Event[object] | None] = [timeline.last(kind) for kind in _CHANGES]
    return max((event.at.latest for event in latest if event), default=now())


class Settling:
    def __init__(self, context: Context) -> None:
        self._timeline, self._timing = context.timeline, context.profile.timing
        self._ended: list[tuple[Call, float]] = []  # with the time by which any radio has noticed

    def in_full(self) -> None:
        self._timeline.wait_until(now() + self._timing.settle_s)

    def until_asked(self, question: re.Pattern[str], or_silent: bool = False) -> None:
        """The radio asks its module what has changed or, with `or_silent`, switches its loudspeaker off."""
        timeline, cursor, deadline = self._timeline, self._timeline.cursor(), now() + self._timing.settle_s

        def has_asked() -> bool:
            lines = (each.fact.line.upper().replace(" ", "") for each in timeline.events(Commanded, cursor))
            return any(map(question.search, lines))

        def has_shown_it() -> bool:
            readings = timeline.events(PanelRead, cursor) if or_silent else []
            return has_asked() or any(each.fact.loudspeaker is False for each in readings)

        timeline.wait(has_shown_it, deadline)
        timeline.post(TakenIn(), Moment.now())
        timeline.wait_until(min(deadline, now() + self._timing.follow_up_s / 2))

    def note_the_end(self, call: Call) -> None:
        self._ended = [each for each in self._ended if each[1] > now()]
        self._ended.append((call, now() + self._timing.settle_s))

    def forget(self) -> None:
        self._ended = []

    def until_no_stop_is_left(self, running: Iterable[Call]) -> None:
        """Until no call that has just ended would make a STOP, with another such call or with one of these.

        No sign shortens this: a radio that still counts an ended call would brake, and be failed for it.
        """
        counted = [*self._ended, *((call, math.inf) for call in running)]
        pairs_end_at = (
            min(one_until, other_until)
            for (one, one_until), (other, other_until) in permutations(counted, 2)
            if is_emergency(one) and is_stop_broadcast(other) and one.area == other.area
        )
        self._timeline.wait_until(max(filter(math.isfinite, pairs_end_at), default=0))
