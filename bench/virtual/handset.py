"""The virtual radio's keys for calls: the emergency button, PTT, answering and hanging up."""

import asyncio

from bench.virtual.radio import Radio
from bench.virtual.stop_logic import BROADCAST

_ARMED_AFTER_S = 0.9
_SET_UP_S = 0.15
_SLOW_SET_UP_S = 2.6
_BRIEF_TALK_S = 0.2


class Handset:
    def __init__(self, radio: Radio) -> None:
        self._radio, self._faults = radio, radio.faults
        self._loop = asyncio.get_running_loop()
        self._arming: asyncio.TimerHandle | None = None
        self._pressed_at = 0.0

    def press(self, key: str) -> bool:
        """False for a key that is not one of these."""
        match key:
            case "SOS_DOWN":
                self._radio.notice("emergency-key")
                self._pressed_at = self._loop.time()
                set_up_s = _SLOW_SET_UP_S if "slow-emergency-button" in self._faults else _SET_UP_S
                self._arming = self._radio.later(_ARMED_AFTER_S + set_up_s, self._call_for_help)
            case "SOS_UP":
                if self._arming is not None and self._loop.time() - self._pressed_at < _ARMED_AFTER_S:
                    self._arming.cancel()
            case "PTT_DOWN":
                self._hold_ptt(True)
                self._talk()
            case "PTT_UP":
                self._hold_ptt(False)
                if "keeps-uplink" not in self._faults:
                    self._radio.send_later("AT+CAPTT=0")
            case "ANSWER":
                self._radio.notice("answer-key")
                self._radio.answer()
            case _:
                return False
        return True

    def hang_up(self) -> None:
        if self._radio.known.in_emergency_call:
            self._radio.known.logbook.set_at_the_panel("hang-up", True)
        self._radio.notice("hang-up")
        only_leaves = self._radio.known.originator and "cannot-end-own-call" in self._faults
        if self._radio.known.originator:
            self._radio.send_later(f"AT+CAPTT={0 if only_leaves else 2}")  # ending needs the uplink, leaving forbids it
        self._radio.send_later("AT+CAHLD" if only_leaves else "ATH")

    def _hold_ptt(self, held: bool) -> None:
        self._radio.known.holds_ptt = held
        self._radio.known.logbook.set_at_the_panel("talking", held)
        self._radio.notice("ptt" if held else "ptt-released")

    def _call_for_help(self) -> None:
        if "dead-emergency-button" not in self._faults:
            self._radio.send_later(f"ATD*17*75{2 if 'emergency-at-priority-2' in self._faults else 0}#299;")

    def _talk(self) -> None:
        joined = self._radio.known.joined
        if self._radio.known.hears_stop and "dead-ptt-in-stop" in self._faults:
            return
        if joined is not None and joined.service == BROADCAST and "talks-in-broadcast" in self._faults:
            self._radio.send_later(f"ATD*17*752#{joined.group};")
        elif "dead-ptt" not in self._faults:
            self._radio.send_later("AT+CAPTT=2")
        if "drops-uplink" in self._faults:
            self._loop.call_later(_BRIEF_TALK_S, self._radio.send_later, "AT+CAPTT=0")
