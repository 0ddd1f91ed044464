"""What the virtual radio's display shows."""

import asyncio
import time
from collections import deque

from bench.virtual.menu import Menu
from bench.virtual.radio import Radio

_REFRESH_S = 0.03


class Display:
    def __init__(self, radio: Radio, menu: Menu) -> None:
        self._radio, self._faults, self._menu = radio, radio.faults, menu
        self._looks = radio.variant.looks
        self._clock = asyncio.get_running_loop().time
        self._stop_was_read = False
        self._on_their_way: deque[tuple[float, str]] = deque()  # each text with the time at which it appears
        radio.listeners.append(self._follow)

    def text(self) -> str:
        main = self._lagging() if self._looks.lag_s else self._main_text()
        blink_s = self._looks.blink_s
        if blink_s and main == self._radio.variant.stop_text and self._clock() % (2 * blink_s) > blink_s:
            main = ""
        clock = time.strftime("%H:%M:%S") if self._looks.clock else ""
        typed = self._menu.typed if self._radio.variant.manners.shows_typed_digits else ""
        return " ".join(filter(None, (main, typed, self._radio.known.stray_text, self._looks.status, clock)))

    def _follow(self, event: str) -> None:
        if event == "power-on" and self._looks.lag_s:
            self._on_their_way = deque([(0, "")])
            self._refresh()

    def _refresh(self) -> None:
        if (text := self._main_text()) != self._on_their_way[-1][1]:
            self._on_their_way.append((self._clock() + self._looks.lag_s, text))
        self._radio.later(_REFRESH_S, self._refresh)

    def _lagging(self) -> str:
        texts = self._on_their_way
        while len(texts) > 1 and texts[1][0] <= self._clock():
            texts.popleft()
        return texts[0][1]

    def _main_text(self) -> str:
        radio, known = self._radio, self._radio.known
        if not radio.ready:
            return "Start..."
        stop = radio.stopped or (known.hears_stop and "shows-stop-on-499" in self._faults)
        faded = self._stop_was_read and "stop-text-fades" in self._faults
        self._stop_was_read = stop
        over = radio.variant.manners.stop_text_ends_with_the_calls and not known.calls
        if stop and not (faded or over or known.hides_stop or "no-stop-text" in self._faults):
            return self._stop_text()
        if known.joined is None:
            network = known.operator or (known.lost_operator if "hides-network-loss" in self._faults else "")
            return known.talking_to or f"{network or 'Bez sítě'} {self._menu.message}".strip()
        call = "NOUZE 299" if known.in_emergency_call else f"Skupina {known.joined.group}"
        if len(known.calls) == 1 or known.hides_stop or "no-other-call-text" in self._faults:
            return call
        if "other-call-only-after-299" in self._faults and not next(iter(known.calls)).is_emergency:
            return call
        if "stop-text-abroad" in self._faults and known.hears_stop and not known.in_gsmr_cz:
            call = "STOP"
        return f"{call} {radio.variant.other_call_text}"

    def _stop_text(self) -> str:
        variant = self._radio.variant
        if "shows-499" in self._faults:
            return f"{variant.stop_text} 499"
        broadcast = next((call for call in self._radio.known.calls if call.is_stop), None)
        if broadcast and "shows-499-in-full" in self._faults:
            return f"{variant.stop_text} 51{broadcast.area}499"
        if broadcast and "other-call-in-stop" in self._faults:
            return f"{variant.stop_text} {variant.other_call_text}"
        return variant.stop_text
