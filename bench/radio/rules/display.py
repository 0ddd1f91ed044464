"""The display says STOP in STOP and never else, and in STOP gives no sign of 499 (5.1.2, 5.1.4, 5.3.1)."""

import math
from typing import Any

from bench.radio.conditions import broadcast_hidden, stop_not_shown, stop_shown
from bench.radio.events import CallStarting, DriverBegan, PanelRead
from bench.radio.rules.model import Latch, Model, is_emergency, is_stop_broadcast
from bench.radio.rules.rule import Rule
from bench.radio.words import display_read, names_the_broadcast, says_stop
from drivers.capabilities import Displayed
from drivers.gsmr.calls import STOP_BROADCAST, STOP_NUMBER
from drivers.profiles.radio import Texts, plain
from drivers.timeline import Event


class DisplayRule(Rule):
    def __init__(self, model: Model, texts: Texts) -> None:
        super().__init__(model)
        self._texts = texts
        self._text: str | None = None
        self._before = ""  # the last text without the STOP's own 499 running
        self._read_at = self._watched_from = -math.inf
        self._stop_first_shown_at: float | None = None
        self._stop_shown_at = -math.inf
        # Where STOP is off, 499 is an ordinary broadcast, even after a STOP.
        self._was_ordinary, self._ordinary_at = False, -math.inf
        self._has_typed = False  # the driver typed 499 in STOP, and the display may go on showing that
        self._broadcast_came_second = False  # one that came before the join was an ordinary broadcast until then

    def see(self, event: Event[Any]) -> None:
        model = self._model
        is_ordinary = model.is_inhibited and any(is_stop_broadcast(each.call) for each in model.calls)
        if self._stop_first_shown_at is not None and (is_ordinary or self._was_ordinary):
            self._ordinary_at = event.at.latest
        self._was_ordinary = is_ordinary
        match event.fact:
            case CallStarting(running) if is_stop_broadcast(running.call):
                self._broadcast_came_second = model.demanded_since is not None and len(model.calls) == 2
            case DriverBegan(dialled=str(number)):
                self._has_typed |= bool(STOP_NUMBER.search(number)) and model.latch is not Latch.CLEAR
            case Displayed(text) | PanelRead(display=str(text)) if model.has_started:
                self._judge(text, event.at.latest)

    def _judge(self, text: str, at: float) -> None:
        model, is_new = self._model, text != self._text
        if at - self._read_at > self._timing.response_s / 2:  # as while the operator answers a prompt
            self._watched_from = at
        self._text, self._read_at = text, at
        is_in_299 = model.joined is not None and is_emergency(model.joined.call)  # any 499 is then of another area
        if model.latch is Latch.CLEAR and (is_in_299 or not any(is_stop_broadcast(each.call) for each in model.calls)):
            self._before = text
        if says_stop(text, self._texts):
            if model.latch is Latch.CLEAR:
                self._breach(stop_not_shown(self._texts.stop), display_read(text), at, *self._clauses_against_stop())
                return
            model.stop_seen()
            self._stop_first_shown_at, self._stop_shown_at = self._stop_first_shown_at or at, at
        elif self._stop_is_missing(at):
            self._breach(stop_shown(self._texts.stop), display_read(text), at, "5.1.2", "5.1.4", is_omission=True)
        if model.latch is not Latch.CLEAR and (sign := self._sign_of_the_broadcast(text, at, is_new)):
            self._breach(broadcast_hidden(sign), display_read(text), at, "5.1.4")

    def _stop_is_missing(self, at: float) -> bool:
        """It may blink, and once it has been shown the driver may call up something else."""
        model, first = self._model, self._stop_first_shown_at
        if model.demanded_since is None:
            return False
        if first is not None and (model.driver_finished_at > first or model.driver_is_busy(at)):
            return False
        return at - max(model.demanded_since, self._stop_shown_at, self._watched_from) > self._timing.response_s

    def _sign_of_the_broadcast(self, text: str, at: float, is_new: bool) -> str | None:
        model, is_in_stop = self._model, self._stop_first_shown_at is not None
        if at <= self._ordinary_at + self._timing.response_s:
            return None
        if (
            names_the_broadcast(text, self._before)
            and not self._has_typed
            and (is_in_stop or (is_new and self._broadcast_came_second))
        ):
            return STOP_BROADCAST.number
        others = [each for each in model.calls if not is_emergency(each.call)]
        is_alone = len(others) == 1 and is_stop_broadcast(others[0].call) and len(model.calls) <= 2
        is_fresh = at - model.other_call_ended_at > self._timing.response_s
        if is_in_stop and is_alone and is_fresh and plain(self._texts.other_call) in plain(text):
            return self._texts.other_call
        return None
