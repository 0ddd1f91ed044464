"""The virtual radio's display and keys, on a service port that speaks the protocol of the example profile."""

import re

from bench.virtual.cable import Cable
from bench.virtual.handset import Handset
from bench.virtual.menu import Menu
from bench.virtual.radio import Radio

_MODES = ("TRAIN", "SHUNT", "TRS", "SIMPLEX")
_SPEED_DIAL = {"F1": "1200", "F2": "1300", "F3": "1400", "F4": "5012345200"}


class ControlHead:
    def __init__(self, radio: Radio) -> None:
        self._radio, self._faults = radio, radio.faults
        self._stop_was_read = False
        self._handset, self._menu = Handset(radio), Menu(radio)
        self.cable = Cable(self._take)

    def _take(self, line: str) -> None:
        if self._radio.ready:
            echo = line + "\r\n" if self._radio.variant.echoes_service_port else ""
            self.cable.send(f"{echo}{self.answer(*line.partition(' ')[::2])}\r\n")

    def answer(self, command: str, argument: str) -> str:
        match command:
            case "ID?":
                return "ID STOPBENCH-VIRTUAL 1.0"
            case "DISP?":
                return f"DISP {self.display()}"
            case "SPK?":
                return f"SPK {self.loudspeaker_on():d}"
            case "MODE?":
                return f"MODE {self._radio.known.mode}"
            case "MODE" if argument in _MODES:
                self._set_mode(argument)
            case "DIAL" if argument.isdigit():
                self._dial(argument)
            case "KEY" if argument == "END":
                self._radio.release_if("hang-up-releases")
                self._handset.hang_up()
            case "KEY" if argument == "F4" and "speed-dial-499" in self._faults:
                self._radio.send_later("ATD*18*751#499;")
            case "KEY" if argument == "F2" and "wrong-dispatcher" in self._faults:
                self._dial(_SPEED_DIAL["F3"])
            case "KEY" if argument in _SPEED_DIAL:
                self._dial(_SPEED_DIAL[argument])
            case "KEY" if self._handset.press(argument) or self._menu.press(argument):
                pass
            case _:
                return "ERR"
        return "OK"

    def display(self) -> str:
        radio, known = self._radio, self._radio.known
        stop = radio.stopped or (known.hears_stop and "shows-stop-on-499" in self._faults)
        faded = self._stop_was_read and "stop-text-fades" in self._faults
        self._stop_was_read = stop
        if stop and not faded and "no-stop-text" not in self._faults:
            return radio.variant.stop_text + (" 499" if "shows-499" in self._faults else "")
        if known.joined is None:
            network = known.operator or (known.lost_operator if "hides-network-loss" in self._faults else "")
            return known.talking_to or f"{network or 'Bez sítě'} {self._menu.message}".strip()
        call = "NOUZE 299" if known.in_emergency_call else f"Skupina {known.joined.group}"
        another = len(known.calls) > 1 and "no-other-call-text" not in self._faults
        return f"{call} {radio.variant.other_call_text}" if another else call

    def loudspeaker_on(self) -> bool:
        radio = self._radio
        muted = "silent-loudspeaker" in self._faults or (radio.stopped and "mutes-299" in self._faults)
        return bool(radio.known.joined or radio.known.talking_to) and not muted

    def _set_mode(self, mode: str) -> None:
        self._radio.known.mode = mode
        self._radio.release_if("mode-change-releases")
        self._radio.send_later(f"AT+CGCS=299,{mode != 'SHUNT':d}")

    def _dial(self, number: str) -> None:
        if number == "499":
            if "dials-499" in self._faults:
                self._radio.send_later("ATD*18#499;")
        elif group_call := re.fullmatch(r"5([01])\d{5}(\d{3})", number):
            if group_call[2] != "499" or "dials-499-in-full" in self._faults:
                self._radio.send_later(f"ATD*{17 + int(group_call[1])}*75#{group_call[2]};")
        else:
            self._radio.send_later(f"ATD{number};")
