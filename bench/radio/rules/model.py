"""What a radio should be doing, as it follows from the events on the timeline. It has no clock and no I/O."""

import math
from collections import deque
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, get_args

from bench.radio import events
from bench.radio.sequences.table import Situation, State, situation_of
from bench.radio.words import name_of
from drivers.gsmr.calls import EMERGENCY_CALL, STOP_BROADCAST, Call, RunningCall
from drivers.gsmr.facts import Joined, Left, Selected, ToldRegistered, Uplink
from drivers.gsmr.network import GSMR_CZ, Plmn
from drivers.panel.operator import MODE_NAMES
from drivers.profiles.radio import Mode, Timing
from drivers.timeline import Event, Gap
from reports.text import Text, tr

ARMED_MODES = frozenset[Mode](("train", "simplex"))
_ANY_MODE = frozenset[Mode](get_args(Mode))
_STIMULI_KEPT = 32  # a train number alone takes eight keys


class Latch(Enum):
    CLEAR = auto()  # STOP is forbidden
    POSSIBLE = auto()  # the radio may go into STOP
    SET = auto()  # it has, or is past the time by which it had to


@dataclass(frozen=True)
class Stimulus:
    at: float
    what: Text
    call: Call | None = None


@dataclass(frozen=True)
class Phase:
    """How things stood until a moment."""

    until: float
    situation: str  # the row of the transition table
    has_a_probe: bool


def is_emergency(call: Call) -> bool:
    return (call.service, call.number) == (EMERGENCY_CALL.service, EMERGENCY_CALL.number)


def is_stop_broadcast(call: Call) -> bool:
    return (call.service, call.number) == (STOP_BROADCAST.service, STOP_BROADCAST.number)


class Model:
    """Where the bench cannot know, or the standard is silent, it allows STOP and does not demand it."""

    def __init__(self, timing: Timing, has_stop: bool, sees_joins: bool) -> None:
        self.timing, self.has_stop, self.sees_joins = timing, has_stop, sees_joins
        self.plmn: Plmn = GSMR_CZ
        self.in_reach = True
        self.calls: list[RunningCall] = []
        self.probes: set[RunningCall] = set()
        self.latch = Latch.CLEAR
        self._restart()

    def _restart(self) -> None:
        self.was_stopped = self.latch is not Latch.CLEAR  # before this start
        self.latch, self.stop_was_possible = Latch.CLEAR, False
        self.modes = _ANY_MODE  # those that the radio may be in
        self.joined: RunningCall | None = None
        self.registered_at: float | None = None
        self.has_started = False
        self.demanded_since: float | None = None
        self.due_at: float | None = None  # when a demanded STOP became overdue
        self.other_call_ended_at = self.driver_finished_at = -math.inf
        self.stimuli: deque[Stimulus] = deque(maxlen=_STIMULI_KEPT)
        self._ended_phases: deque[Phase] = deque(maxlen=_STIMULI_KEPT)
        self._possible_until = -math.inf
        self._began_inhibited = self._has_uplink = False
        self._open_acts = 0

    def take(self, event: Event[Any]) -> None:
        at = event.at.latest
        self._follow_the_network(event.fact, at)
        self._follow_the_radio(event.fact, at)
        self._follow_the_driver(event.fact, at)
        self._decide(at, event.fact)

    def advance_to(self, time: float) -> None:
        if self.demanded_since is not None and time > (due := self.demanded_since + self.timing.response_s):
            self.latch, self.due_at = Latch.SET, self.due_at or due
        if self.latch is Latch.POSSIBLE and time > self._possible_until:
            self.latch = Latch.CLEAR

    def stop_seen(self) -> None:
        """The radio went into a STOP that it was free to."""
        self.latch = Latch.SET

    def lose_track_of_the_mode(self, at: float) -> None:
        self.modes = _ANY_MODE
        self._decide(at)

    def driver_is_busy(self, time: float, since: float = -math.inf) -> bool:
        """The driver is at the keys or talking, or finished after `since` and the radio has had no time since."""
        finished = self.driver_finished_at
        return (
            self._open_acts > 0 or self._has_uplink or (since <= finished and time <= finished + self.timing.response_s)
        )

    def phases_answered_at(self, time: float) -> list[Phase]:
        """The present one last. A radio may still be answering a call that has just ended."""
        just_ended = [each for each in self._ended_phases if 0 <= time - each.until <= self.timing.reaction_s]
        return [*just_ended, self._phase(time)]

    @property
    def both_calls_run(self) -> bool:
        return bool(self._paired([each for each in self.calls if is_emergency(each.call)]))

    @property
    def is_inhibited(self) -> bool:
        """STOP may be off, by the mode or by the network."""
        return self.plmn != GSMR_CZ or not self.modes <= ARMED_MODES

    @property
    def situation(self) -> Situation:
        """The row of the transition table."""
        emergency = [each for each in self.calls if is_emergency(each.call)]
        broadcasts = [each for each in self.calls if is_stop_broadcast(each.call)]
        paired = bool(self._paired(emergency))
        state = State(
            latch="clear" if self.latch is Latch.CLEAR else "set",
            network="none" if not self.in_reach else "cz" if self.plmn == GSMR_CZ else "abroad",
            mode="train" if self.modes & ARMED_MODES else min(self.modes),
            emergency=bool(emergency),
            refused=paired and self.joined not in emergency,
            broadcast=bool(broadcasts) and (paired or not emergency),
            elsewhere=bool(broadcasts) and not paired,
        )
        return situation_of(state)

    def _follow_the_network(self, fact: object, at: float) -> None:
        match fact:
            case events.CallStarting(running, is_probe):
                self.calls.append(running)
                if is_probe:
                    self.probes.add(running)
                self._note(at, tr("the start of {call}", call=name_of(running.call)), running.call)
            case events.CallEnding(running) if running in self.calls:
                self._ended_phases.append(self._phase(at))
                self._forget(running, at)
                self._note(at, tr("the end of {call}", call=name_of(running.call)), running.call)
            case events.NetworkChanging(None):
                self.in_reach, self.joined = False, None
                self._note(at, tr("the loss of coverage"))
            case events.NetworkChanging(plmn) | Selected(plmn) if plmn is not None:
                if plmn != self.plmn:
                    for running in list(self.calls):
                        self._forget(running, at)
                self.plmn, self.in_reach = plmn, True
                self._note(at, tr("the arrival in the network {plmn}", plmn=plmn))
            case events.CellChanging():
                self._note(at, tr("a change of cell"))
            case events.TalkerChanging():
                self._note(at, tr("a change of the talker"))

    def _follow_the_radio(self, fact: object, at: float) -> None:
        match fact:
            case events.Switched(on=True):
                self._restart()
            case ToldRegistered() | events.Started():
                self.has_started |= isinstance(fact, events.Started)
                if self.registered_at is None:
                    self.registered_at = at
                    self._note(at, tr("the radio's registration"))
            case Joined(running) if running.from_radio or running in self.calls:
                self.joined = running
                if running not in self.calls:
                    self.calls.append(running)
                name = name_of(running.call)
                self._note(at, tr("the radio's joining {name}", name=name))
            case Left(running):
                self.joined = None if self.joined is running else self.joined
                if running in self.calls and (running.from_radio or not running.call.is_group):
                    self._forget(running, at)

    def _follow_the_driver(self, fact: object, at: float) -> None:
        match fact:
            case events.ModeAsked(mode):
                self.modes |= {mode}  # a radio that refuses may yet do it later
                self._note(at, tr("the change to {mode_names}", mode_names=MODE_NAMES[mode]))
            case events.ModeEntered(mode):
                self.modes, self.driver_finished_at = frozenset({mode}), at
            case events.DriverBegan(what):
                self._open_acts += 1
                self._note(at, what)
            case events.DriverFinished():
                self._open_acts, self.driver_finished_at = max(0, self._open_acts - 1), at
            case Uplink(_, held):
                self._has_uplink, self.driver_finished_at = held, at

    def _decide(self, at: float, fact: object = None) -> None:
        emergency = [each for each in self.calls if is_emergency(each.call)]
        both_run = self.both_calls_run
        is_armed = self.modes <= ARMED_MODES
        self._began_inhibited = both_run and (self._began_inhibited or not is_armed)
        at_home = self.has_stop and self.in_reach and self.plmn == GSMR_CZ
        sees_joins = self.sees_joins and fact != Gap("module")  # a stall can hide one
        may_be_joined = self.joined in emergency or not sees_joins
        if at_home and both_run and may_be_joined and self.modes & ARMED_MODES:
            self.latch = Latch.POSSIBLE if self.latch is Latch.CLEAR else self.latch
            self.stop_was_possible, self._possible_until = True, math.inf
        else:
            self._possible_until = min(self._possible_until, at + self.timing.response_s)
        joined_to_it = self.sees_joins and self.joined in self._paired(emergency)
        if not (at_home and joined_to_it and not self._began_inhibited):
            self.demanded_since = None
        elif self.demanded_since is None:
            self.demanded_since = at

    def _phase(self, until: float) -> Phase:
        return Phase(until, self.situation.name, not self.probes.isdisjoint(self.calls))

    def _paired(self, emergency: list[RunningCall]) -> list[RunningCall]:
        """Those with a 499 in their area."""
        areas = {each.call.area for each in self.calls if is_stop_broadcast(each.call)}
        return [each for each in emergency if each.call.area in areas]

    def _forget(self, running: RunningCall, at: float) -> None:
        self.calls.remove(running)
        self.joined = None if self.joined is running else self.joined
        if not is_emergency(running.call):
            self.other_call_ended_at = at

    def _note(self, at: float, what: Text, call: Call | None = None) -> None:
        self.stimuli.append(Stimulus(at, what, call))
