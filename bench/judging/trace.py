"""What a radio's timing diagram shows, read from the timeline."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from bench.judging.ledger import Ledger
from bench.station import Station
from drivers.capabilities import BrakeEdge, CallEnded, CallRaised, Displayed
from drivers.device_profile import plain
from drivers.gsmr.calls import EMERGENCY_CALL, STOP_BROADCAST, Call, RunningCall, Service
from drivers.gsmr.facts import Joined, Left
from drivers.network.indirect import IndirectNetworkDriver
from drivers.timeline import Event, now
from reports.record import Check, CheckVerdict, Lane, Trace
from reports.text import Text

_Span = tuple[float, float | None]

_EXPECT_STOP = ("brake_reaction", "brake_applied", "brake_held", "stop_shown")
_MARGIN = 0.04  # of the diagram's length, at each end
_MOST_SPANS = 2000  # a contact can chatter without end


@dataclass(frozen=True)
class Switched:
    """The radio's power. The calls end when it goes off."""

    on: bool


class Tracer:
    """Made when an attempt begins."""

    def __init__(self, station: Station, ledger: Ledger, began: float) -> None:
        self._station, self._ledger, self._timeline = station, ledger, station.context.timeline
        self._began = ledger.elapsed(began)

    def trace(self, checks: list[Check], ended: float) -> Trace | None:
        """Of an attempt with these checks, if it raised a STOP or failed."""
        failures = [each for each in checks if each.verdict is CheckVerdict.FAIL]
        calls, brake = (
            self._calls(),
            self._spans((each, each.fact.applied) for each in self._timeline.events(BrakeEdge)),
        )
        stop_calls = [spans for call, spans in calls.items() if _is_like(call, STOP_BROADCAST)]
        braked_on_499 = any(
            self._began <= raised <= applied <= (dropped or applied)
            for applied, _ in brake
            for spans in stop_calls
            for raised, dropped in spans
        )
        is_stop = braked_on_499 or any(each.name in _EXPECT_STOP for each in checks)
        if not (is_stop or failures):
            return None
        began, ended = self._window(calls, failures, self._ledger.elapsed(ended))
        lanes = self._lanes(calls, brake, began, ended)
        step = self._ledger.step
        return Trace(
            procedure=step.procedure,
            case=step.case,
            attempt=self._ledger.attempt,
            began=round(began, 4),
            ended=round(ended, 4),
            is_stop=is_stop,
            lanes=lanes,
            measured=self._reaction(checks, brake),
        )

    def _reaction(self, checks: list[Check], brake: list[_Span]) -> tuple[float, float] | None:
        """It ends at the first edge of the application that the check saw."""
        check = next((each for each in checks if each.name == "brake_reaction"), None)
        if check is None or not check.value or self._station.brake is None:
            return None
        if not (edges := [applied for applied, _ in brake if applied <= check.at]):
            return None
        edge = next(each for each in edges if each >= edges[-1] - 2 * self._station.brake.bounce_s)
        return round(edge - check.value / 1000, 4), edge

    def _window(self, calls: dict[Call, list[_Span]], failures: list[Check], ended: float) -> tuple[float, float]:
        """The restart that prepares a procedure would take up most of the width, so it begins at the first call."""
        raised = [each for spans in calls.values() for each, _ in spans if self._began <= each <= ended]
        began = min(raised, default=self._began)
        if any(each.at < began for each in failures):
            began = self._began
        ended = max([ended, *(each.at for each in failures)])
        margin = _MARGIN * (ended - began)
        return began - margin, min(ended + margin, self._ledger.elapsed(now()) + margin / 4)

    def _lanes(
        self, calls: dict[Call, list[_Span]], brake: list[_Span], began: float, ended: float
    ) -> tuple[Lane, ...]:
        def lane(name: Text, spans: Iterable[_Span], watched: bool = True) -> Lane:
            shown = [(since, until) for since, until in spans if since <= ended and (until is None or until >= began)]
            return Lane(name=name, spans=tuple(sorted(shown, key=lambda span: span[0])[:_MOST_SPANS]), watched=watched)

        station, stop = self._station, plain(self._station.context.profile.texts.stop)
        named: dict[Text, list[_Span]] = {_name(EMERGENCY_CALL): [], _name(STOP_BROADCAST): []}
        for call, spans in calls.items():
            if lane(_name(call), spans).spans:
                named.setdefault(_name(call), []).extend(spans)
        power = [(each, each.fact.on) for each in self._timeline.events(Switched)]
        display = [(each, stop in plain(each.fact.text)) for each in self._timeline.events(Displayed)]
        lanes = [
            *(lane(name, spans) for name, spans in named.items()),
            lane(
                Text("joined to 299", "připojena k 299"),
                self._joined(),
                bool(self._timeline.last(Joined)) or self._sees_joins(),
            ),
            lane(
                Text("STOP on the display", "STOP na displeji"),
                self._spans(display, until_off=True),
                station.panel.reads("display"),
            ),
            lane(Text("brake", "brzda"), brake, station.brake is not None),
        ]
        if any(began <= self._at(event) <= ended for event, _ in power):
            lanes.append(lane(Text("power", "napájení"), self._spans(power)))
        return tuple(lanes)

    def _sees_joins(self) -> bool:
        return not isinstance(self._station.network, IndirectNetworkDriver)

    def _calls(self) -> dict[Call, list[_Span]]:
        changes: dict[RunningCall, list[tuple[Event[CallRaised] | Event[CallEnded], bool]]] = {}
        for raised in self._timeline.events(CallRaised):
            changes.setdefault(raised.fact.running, []).append((raised, True))
        for ended in self._timeline.events(CallEnded):
            changes.setdefault(ended.fact.running, []).append((ended, False))
        calls: dict[Call, list[_Span]] = {}
        for running, each in changes.items():
            calls.setdefault(running.call, []).extend(self._spans(each, until_off=True))
        return calls

    def _joined(self) -> list[_Span]:
        timeline = self._timeline
        events: list[Event[Any]] = [*timeline.events(Joined), *timeline.events(Left), *timeline.events(CallEnded)]
        of_299 = (each for each in events if _is_like(each.fact.running.call, EMERGENCY_CALL))
        return self._spans(((each, isinstance(each.fact, Joined)) for each in of_299), until_off=True)

    def _spans(self, changes: Iterable[tuple[Event[Any], bool]], until_off: bool = False) -> list[_Span]:
        offs = [(each, False) for each in self._offs] if until_off else []
        spans: list[_Span] = []
        for event, on in sorted([*changes, *offs], key=lambda change: change[0].cursor):
            running = bool(spans) and spans[-1][1] is None
            if on and not running:
                spans.append((self._at(event), None))
            elif running and not on:
                spans[-1] = spans[-1][0], self._at(event)
        return spans

    @cached_property
    def _offs(self) -> list[Event[Switched]]:
        return [each for each in self._timeline.events(Switched) if not each.fact.on]

    def _at(self, event: Event[Any]) -> float:
        return self._ledger.elapsed((event.at.earliest + event.at.latest) / 2)


def _is_like(call: Call, other: Call) -> bool:
    return (call.service, call.number) == (other.service, other.number)


def _name(call: Call) -> Text:
    """Whatever sets it apart from the calls of a STOP connection."""
    if call.service is Service.POINT_TO_POINT:
        return Text("point-to-point call", "individuální hovor")
    kind = "VGCS" if call.service is Service.GROUP else "VBS"
    name = Text.verbatim(f"{call.number} ({kind})")
    return name if call.area == EMERGENCY_CALL.area else name + Text("other area", "jiná oblast")
