"""The virtual radio's menu: the train number, the choice of network and the volume."""

from bench.virtual.radio import Radio

_FACTORY_VOLUME = "5"
_COUNTRY = "420"


class Menu:
    def __init__(self, radio: Radio) -> None:
        self._radio, self._faults = radio, radio.faults
        self._volume = _FACTORY_VOLUME
        self._page = self._typed = self._message = self._train = self._asked_for = ""
        self._start = radio.starts
        radio.on_ussd = self._follow_me_answered

    @property
    def message(self) -> str:
        self._notice_a_restart()
        return self._message

    @property
    def typed(self) -> str:
        self._notice_a_restart()
        return self._typed

    def press(self, key: str) -> bool:
        """False for a key that is not one of these."""
        self._notice_a_restart()
        if key in ("TRAIN", "NET", "VOLUME"):
            self._page, self._typed = key, ""
            self._message = f"Hlasitost {self._volume}" if key == "VOLUME" else ""
            self._radio.notice("menu")
        elif len(key) == 1 and key in "0123456789":
            self._typed += key
            self._radio.notice("digit")
        elif key in ("OK", "DEL"):
            self._enter(key)
            self.close()
        else:
            return False
        self._tell_the_logbook()
        return True

    def close(self) -> None:
        self._page = self._typed = ""
        self._tell_the_logbook()

    def _tell_the_logbook(self) -> None:
        logbook = self._radio.known.logbook
        logbook.set_at_the_panel("menu", bool(self._page))
        logbook.set_at_the_panel("dialling", bool(self._typed) and not self._page)

    def _notice_a_restart(self) -> None:
        if self._start != self._radio.starts:
            self._start, self._page, self._typed, self._message = self._radio.starts, "", "", ""
            if "forgets-settings" in self._faults:
                self._volume = _FACTORY_VOLUME

    def _enter(self, key: str) -> None:
        match self._page, key:
            case "TRAIN", "OK":
                self._ask_follow_me("**", self._typed)
            case "TRAIN", "DEL" if self._train and "keeps-train-number" not in self._faults:
                self._ask_follow_me("##", self._train)
            case "NET", "OK" if "cannot-change-network" not in self._faults:
                self._radio.notice("network-choice")
                self._radio.send_later(f'AT+COPS=1,2,"{self._typed}"')
                if "drifts-back-home" in self._faults:
                    self._radio.send_later("AT+COPS=0")
            case "VOLUME", "OK":
                self._volume, self._message = self._typed, f"Hlasitost {self._typed}"

    def _ask_follow_me(self, operation: str, train: str) -> None:
        self._asked_for = train
        function = "10" if "registers-wrong-function" in self._faults else "01"
        self._radio.send_later(f'AT+CUSD=1,"{operation}214*{_COUNTRY}2{train:0>5}{function}***#",15')

    def _follow_me_answered(self, answer: str) -> None:
        code = answer[:2]
        if code == "01" or (code == "61" and "hides-number-taken" in self._faults):
            self._train, self._message = self._asked_for, f"Vlak {self._asked_for}"
            self._radio.notice("train-number")
        elif code == "61":
            self._message = "Číslo obsazeno"
        elif code in ("02", "##") or "hides-failed-deregistration" in self._faults:
            self._train = self._message = ""
            self._radio.notice("train-number-erased")
        else:
            self._message = "Odhlášení selhalo" if self._train else "Přihlášení selhalo"
