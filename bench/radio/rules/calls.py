"""The rules on calls and on the mode."""

import math
from typing import Any

from bench.radio.conditions import LOUDSPEAKER_ON, STOP_NOT_DIALLED, call_kept, mode_kept, mode_read
from bench.radio.events import DriverBegan, DriverFinished, ModeEntered, PanelRead
from bench.radio.rules.model import ARMED_MODES, Latch, Model, is_emergency
from bench.radio.rules.rule import Rule
from bench.radio.words import dials_stop
from drivers.gsmr.calls import RunningCall
from drivers.gsmr.facts import Dialled, Joined, Left
from drivers.gsmr.network import GSMR_CZ
from drivers.timeline import Event
from reports.text import tr


class EmergencyCallRule(Rule):
    """Once joined, 299 stays joined and audible until it ends, but for what the driver does (3.1.5, 5.1.2, 5.3.1)."""

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self._call: RunningCall | None = None
        self._joined_at = self._last_join_at = self._on_at = -math.inf
        self._loudspeaker_on = self._was_heard = self._earlier_call_was_heard = False
        self._switches_over = False  # from another call, so it may go off and on again

    def see(self, event: Event[Any]) -> None:
        at = event.at.latest
        match event.fact:
            case Joined(running):
                self._joined(running, at)
            case Left(running) if running is self._call and self._model.sees_joins:
                self._left(running, at)
            case PanelRead(loudspeaker=bool(on)):
                self._loudspeaker_on = on
                self._earlier_call_was_heard |= on
                if self._call is not None and self._call is self._model.joined:
                    self._heard(on, event.at.earliest)

    def _joined(self, running: RunningCall, at: float) -> None:
        still_to_come = not self._earlier_call_was_heard and at - self._last_join_at < self._timing.response_s
        self._switches_over = self._loudspeaker_on or still_to_come
        self._last_join_at, self._earlier_call_was_heard = at, False
        if is_emergency(running.call):
            self._call, self._joined_at, self._was_heard = running, at, False

    def _left(self, running: RunningCall, at: float) -> None:
        model, self._call = self._model, None
        has_another = any(is_emergency(each.call) and each is not running for each in model.calls)
        ends_its_own = running.from_radio and model.latch is Latch.CLEAR
        if has_another or ends_its_own or model.driver_is_busy(at, since=self._joined_at):
            return
        if model.modes <= ARMED_MODES and model.in_reach and (running in model.calls or running.from_radio):
            self._breach(call_kept(running.call.number), tr("It left the call."), at, *self._clauses)

    def _heard(self, on: bool, at: float) -> None:
        """5.1.9 does not say which receiver has the loudspeaker in nested simplex."""
        model, age = self._model, at - self._joined_at
        if on:
            self._on_at = at
        if on or model.modes != {"train"} or model.driver_is_busy(at, since=self._joined_at):
            self._was_heard |= on and not (self._switches_over and age < self._timing.settle_s / 2)
            return
        if self._was_heard and not (self._switches_over and age < self._timing.settle_s):
            seen = tr("The loudspeaker was off.")
            if self._joined_at <= self._on_at <= model.driver_finished_at:
                seen += tr("It had not come back since the driver let go of the keys.")
            self._breach(LOUDSPEAKER_ON, seen, at, *self._clauses)
        elif age > self._timing.response_s and model.plmn == GSMR_CZ:
            self._breach(LOUDSPEAKER_ON, tr("The loudspeaker was off."), at, "5.1.1", is_omission=True)

    @property
    def _clauses(self) -> tuple[str, ...]:
        model = self._model
        if model.plmn != GSMR_CZ:
            return ("3.1.5", "5.3.1")
        return ("3.1.5", "5.1.1" if model.latch is Latch.CLEAR else "5.1.2")


class ModeRule(Rule):
    """The mode changes only when the driver changes it (5.1.9)."""

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self._keys_until = -math.inf  # any key may be one that changes the mode

    def see(self, event: Event[Any]) -> None:
        at, model = event.at.latest, self._model
        match event.fact:
            case DriverBegan():
                self._keys_until = math.inf
            case DriverFinished():
                self._keys_until = at + self._timing.settle_s
            case ModeEntered():
                self._keys_until = -math.inf
            case PanelRead(other_mode=mode) if mode is not None and len(model.modes) == 1:
                if at > self._keys_until:
                    self._breach(mode_kept(min(model.modes)), mode_read(mode), at, "5.1.9")
                model.lose_track_of_the_mode(at)


class DiallingRule(Rule):
    """No broadcast to 499 leaves the radio, however it was typed (3.1.6)."""

    def see(self, event: Event[Any]) -> None:
        match event.fact:
            case Dialled(dialled) if dials_stop(dialled):
                self._breach(STOP_NOT_DIALLED, tr("It sent ATD{dialled}.", dialled=dialled), event.at.latest, "3.1.6")
