"""The virtual radio's display and keys, on a service port that speaks the protocol of the example profile."""

import asyncio
import re

from bench.virtual.cable import Cable
from bench.virtual.display import Display
from bench.virtual.handset import Handset
from bench.virtual.menu import Menu
from bench.virtual.radio import Radio
from bench.virtual.start_up import BOOT_MESSAGES

_MODES = ("TRAIN", "SHUNT", "TRS", "SIMPLEX")
_SPEED_DIAL = {"F1": "1200", "F2": "1300", "F3": "1400", "F4": "5012345200"}


class ControlHead:
    def __init__(self, radio: Radio) -> None:
        self._radio, self._faults = radio, radio.faults
        self._manners, self._clock = radio.variant.manners, asyncio.get_running_loop().time
        self._handset, self._menu = Handset(radio), Menu(radio)
        self._display = Display(radio, self._menu)
        self.cable = Cable(self._take)
        radio.listeners.append(self._chatter)

    def _chatter(self, event: str) -> None:
        start = self._radio.variant.start
        if event == "power-on" and start.chatters:
            self._radio.later(start.boot_s / 2, lambda: self.cable.write(BOOT_MESSAGES))

    def _take(self, line: str) -> None:
        if self._radio.panel_is_up:
            echo = line + "\r\n" if self._radio.variant.echoes_service_port else ""
            answer = f"{echo}{self.answer(*line.partition(' ')[::2])}\r\n"
            if delay_s := self._manners.answers_panel_in_s:
                self._radio.later(delay_s, lambda: self.cable.send(answer))
            else:
                self.cable.send(answer)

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
        return "OK" if self._radio.ready and self._obey(command, argument) else "ERR"

    def display(self) -> str:
        return self._display.text()

    def loudspeaker_on(self) -> bool:
        radio, known = self._radio, self._radio.known
        if known.muted or "silent-loudspeaker" in self._faults or (radio.stopped and "mutes-299" in self._faults):
            return False
        if known.holds_ptt and radio.variant.mutes_while_talking:
            return False
        if known.mode == "SIMPLEX" and self._manners.silent_in_simplex:
            return False
        if known.joined and self._clock() < known.joined_at + self._manners.audible_after_s:
            return False
        return bool(known.joined or known.talking_to)

    def _obey(self, command: str, argument: str) -> bool:
        match command:
            case "MODE" if argument in _MODES and not self._refuses("mode"):
                if delay_s := self._manners.changes_mode_in_s:
                    self._radio.later(delay_s, lambda: self._set_mode(argument))
                else:
                    self._set_mode(argument)
            case "DIAL" if argument.startswith("*18*75") and "dials-499-with-a-priority" in self._faults:
                self._radio.send_later(f"ATD{argument};")
            case "DIAL" if argument.isdigit() and not self._refuses("dial"):
                self._radio.notice("dial")
                if argument == "499":
                    self._radio.notice("dial-499")
                self._menu.close()
                self._dial(argument)
            case "KEY" if argument == "END" and not self._refuses("hang-up"):
                self._radio.release_if("hang-up-releases")
                self._menu.close()
                self._handset.hang_up()
            case "KEY" if argument in _SPEED_DIAL and not self._refuses("dial"):
                self._radio.notice("speed-dial")
                self._speed_dial(argument)
            case "KEY":
                return self._handset.press(argument) or (not self._refuses("menu") and self._menu.press(argument))
            case _:
                return False
        return True

    def _refuses(self, action: str) -> bool:
        return self._radio.known.in_emergency_call and action in self._radio.variant.refuses_in_299

    def _set_mode(self, mode: str) -> None:
        self._radio.enter_mode(mode)
        self._radio.release_if("mode-change-releases")
        self._radio.send_later(f"AT+CGCS=299,{mode != 'SHUNT':d}")

    def _speed_dial(self, key: str) -> None:
        if key == "F4" and "speed-dial-499" in self._faults:
            self._radio.send_later("ATD*18*751#499;")
        else:
            self._dial(_SPEED_DIAL["F3" if key == "F2" and "wrong-dispatcher" in self._faults else key])

    def _dial(self, number: str) -> None:
        radio, faults = self._radio, self._faults
        group_call = re.fullmatch(r"5([01])(\d{5})(\d{3})", number)
        if self._lets_499_through(number):
            radio.send_later("ATD*18#499;")
        elif radio.known.in_emergency_call:
            return  # no call outranks it
        elif group_call:
            if group_call[3] != "499" or "dials-499-in-full" in faults:
                radio.send_later(f"ATD*{17 + int(group_call[1])}*75#{group_call[3]};")
        elif number != "499" or radio.variant.calls_the_digits_499:
            radio.send_later(f"ATD{number};")

    def _lets_499_through(self, number: str) -> bool:
        known, faults = self._radio.known, self._faults
        if number == "499":
            gaps = {
                "dials-499": True,
                "dials-499-during-299": known.in_emergency_call,
                "dials-499-in-another-mode": known.mode != "TRAIN",
                "dials-499-with-a-foreign-sim": known.roaming and known.in_gsmr_cz,
                "dials-499-with-a-train-number": known.has_a_train_number,
                "dials-499-in-stop": self._radio.stopped,
            }
            return any(is_open and fault in faults for fault, is_open in gaps.items())
        if re.fullmatch("0+499", number):
            return "dials-499-behind-a-zero" in faults
        return bool(re.fullmatch(r"51(?!12345)\d{5}499", number)) and "dials-499-in-another-area" in faults
