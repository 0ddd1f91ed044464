"""What a standing rule is, and how it tells of a breach."""

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any

from bench.checks.condition import Condition, Observation
from bench.radio.rules.circumstances import circumstances
from bench.radio.rules.model import Model
from drivers.capabilities import BrakeEdge
from drivers.gsmr.network import GSMR_CZ
from drivers.timeline import Event
from reports.text import Text


class Topic(StrEnum):
    """What a condition or a rule is about. Failures on one topic may have one cause."""

    BRAKE = "brake"
    STOP_TEXT = "STOP text"
    BROADCAST_TEXT = "broadcast text"
    REGISTRATION = "registration"
    JOIN = "join"
    EMERGENCY_CALL = "emergency call"
    MODE = "mode"
    DIALLING = "dialling"


@dataclass(frozen=True)
class Breach:
    condition: Condition  # looking at it gives what was seen
    at: float
    circumstances: Text  # what had just happened
    situations: tuple[str, ...]  # the rows of the transition table that it may belong to, the earliest first
    triggers: tuple[str, ...]  # the stimuli that the radio may have been answering, the latest first
    by_a_probe: bool
    is_omission: bool  # a procedure's own check may yet measure it, and then tells it better
    edge: Event[BrakeEdge] | None

    @property
    def is_an_act(self) -> bool:
        """The radio did something forbidden, which no broken link explains."""
        return self.condition.forbids and not self.is_omission


class Rule:
    """One lives from a power-on to the next. It sees each event after the model has taken it."""

    def __init__(self, model: Model) -> None:
        self._model, self._timing = model, model.timing
        self.breaches: list[Breach] = []

    def see(self, event: Event[Any]) -> None:
        raise NotImplementedError

    def close(self, time: float) -> None:
        """Every event up to this time has been seen."""

    def _breach(
        self,
        condition: Condition,
        seen: Text,
        at: float,
        *clauses: str,
        is_omission: bool = False,
        edge: Event[BrakeEdge] | None = None,
    ) -> None:
        may_be_a_pulse = edge is not None and edge.fact.applied  # each has to be dealt with, or a later check meets it
        if not may_be_a_pulse and any(each.is_omission == is_omission for each in self.breaches):
            return  # what follows a breach that nobody has dealt with yet has the same cause
        model = self._model
        before = [each for each in reversed(model.stimuli) if each.at <= at]
        recent = before[:1] + [each for each in before[1:] if at - each.at <= self._timing.response_s]
        phases = model.phases_answered_at(at)
        by_a_probe = phases[0].has_a_probe
        self.breaches.append(
            Breach(
                replace(condition, look=lambda _: Observation(False, seen), clauses=clauses, onset=None),
                at,
                circumstances(model, at, by_a_probe),
                tuple(each.situation for each in phases),
                tuple(each.what.en for each in recent),
                by_a_probe,
                is_omission,
                edge,
            )
        )

    def _clauses_against_stop(self) -> tuple[str, ...]:
        """Those that forbid STOP at present."""
        model = self._model
        if not model.has_stop:
            return ("5.4.1",)
        if model.was_stopped and len(model.stimuli) <= 2:  # nothing but the start and its mode
            return ("5.1.5", "3.1.4")
        definition = ("1.3" if model.plmn == GSMR_CZ else "1.4",) if model.calls else ()
        return tuple(dict.fromkeys((*model.situation.clauses, *definition)))
