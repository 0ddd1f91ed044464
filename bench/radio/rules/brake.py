"""The brake moves only as the transition table says (3.1.4, 5.1.2, 5.1.5)."""

import math
from typing import Any

from bench.radio.conditions import BRAKE_APPLIED, BRAKE_HELD, BRAKE_RELEASED
from bench.radio.events import CallEnding, ContactAtPowerOn, Started
from bench.radio.rules.model import Latch, Model
from bench.radio.rules.rule import Rule
from drivers.capabilities import BrakeEdge
from drivers.timeline import Event
from reports.text import tr


class BrakeRule(Rule):
    """It holds from when the radio has been told that it is registered, and has released the brake."""

    def __init__(self, model: Model, bounce_s: float) -> None:
        super().__init__(model)
        self._bounce_s = bounce_s
        # Where the registration is not seen, the start that stands for it has waited out the self-test already.
        self._self_test_s = model.timing.self_test_s if model.sees_joins else 0
        self._applied = False
        self._rightly_applied: bool | None = None  # None until the rule holds
        self._bounces_until = -math.inf
        self._last_edge: Event[BrakeEdge] | None = None

    def see(self, event: Event[Any]) -> None:
        match event.fact:
            case ContactAtPowerOn(applied):
                self._applied = applied
            case Started() | CallEnding():
                self._begin_if_due(event.at.earliest)
            case BrakeEdge(applied):
                self._begin_if_due(event.at.earliest)
                is_bounce = event.at.earliest <= self._bounces_until
                if not is_bounce:
                    self._judge_the_end_of_the_bounce()
                self._applied, self._last_edge = applied, event
                if self._rightly_applied is None:
                    self._bounces_until = -math.inf if applied else event.at.latest + self._bounce_s
                elif not is_bounce and applied != self._rightly_applied:
                    self._moved(event)

    def close(self, time: float) -> None:
        self._begin_if_due(time)
        model = self._model
        if time > self._bounces_until:
            self._judge_the_end_of_the_bounce()
        # A radio that starts during both calls need never release.
        if self._rightly_applied is None and model.has_started and self._applied and not model.both_calls_run:
            outlasted = tr("STOP has outlasted the restart.")
            polarity = tr("Check braking_when in the bench file.")
            seen = tr("The brake was applied from the start.") + (outlasted if model.was_stopped else polarity)
            clauses = ("5.1.5", "3.1.3") if model.was_stopped else ("3.1.3", "3.1.4")
            self._breach(BRAKE_RELEASED, seen, time, *clauses, is_omission=True)
        elif self._rightly_applied is False and model.due_at is not None and time > model.due_at:
            self._breach(BRAKE_APPLIED, tr("The brake was not applied."), model.due_at, "5.1.2", is_omission=True)

    def _begin_if_due(self, time: float) -> None:
        model, registered_at = self._model, self._model.registered_at
        if self._rightly_applied is not None or registered_at is None:
            return
        if time <= max(registered_at + self._self_test_s, self._bounces_until):
            return
        if not self._applied:
            self._rightly_applied = False
        elif model.latch is Latch.SET or (model.latch is Latch.POSSIBLE and model.has_started):
            model.stop_seen()  # it started into STOP, and never had to release
            self._rightly_applied = True

    def _judge_the_end_of_the_bounce(self) -> None:
        if self._bounces_until > -math.inf and self._rightly_applied is not None:
            self._bounces_until = -math.inf
            if self._last_edge and self._applied != self._rightly_applied:
                self._moved(self._last_edge)

    def _moved(self, edge: Event[BrakeEdge]) -> None:
        model, at = self._model, edge.at.latest
        if not edge.fact.applied:
            self._breach(BRAKE_HELD, tr("The brake was released."), at, "5.1.5", edge=edge)
        elif model.latch is Latch.CLEAR:
            self._breach(BRAKE_RELEASED, tr("The brake was applied."), at, *self._clauses_against_stop(), edge=edge)
        else:
            if model.due_at is not None and edge.at.earliest > model.due_at:
                self._breach(BRAKE_APPLIED, tr("It was applied too late."), at, "5.1.2", is_omission=True)
            model.stop_seen()
            self._rightly_applied, self._bounces_until = True, at + self._bounce_s
