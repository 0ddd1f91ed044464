"""A modem that holds the virtual card, and knows just the commands that give access to it."""

import re
from collections.abc import Callable

from bench.virtual.cable import Cable

_PLAIN = {"+CGMI": ["stopbench"], "+CGMM": ["virtual modem"], "+CPIN?": ["+CPIN: READY"], "+CMEE=1": [], "": []}
_NO_CARD = "+CME ERROR: 10"


class Modem:
    def __init__(self, card: Callable[[bytes], bytes] | None) -> None:
        self.card = card
        self.on_the_air = True
        self._echoes = True
        self.cable = Cable(self._hear)

    def _hear(self, line: str) -> None:
        echo = f"{line}\r" * self._echoes
        self.cable.send(echo + "".join(f"\r\n{each}\r\n" for each in self._answer(line.upper())))

    def _answer(self, line: str) -> list[str]:
        if not (parts := re.fullmatch(r"AT((?:[EVQ][01])*)(.*)", line)):
            return ["ERROR"]
        self._echoes &= "E0" not in parts[1]
        command = parts[2]
        if command == "+CFUN=4":
            self.on_the_air = False
            return ["OK"]
        if self.card is None and command.startswith(("+CPIN?", "+CSIM=")):
            return [_NO_CARD]
        if command in _PLAIN:
            return [*_PLAIN[command], "OK"]
        passed = re.fullmatch(r'\+CSIM=(\d+),"((?:[0-9A-F]{2})+)"', command)
        if self.card is None or not passed or passed[1] != str(len(passed[2])):
            return ["ERROR"]
        answer = self.card(bytes.fromhex(passed[2])).hex().upper()
        return [f'+CSIM: {len(answer)},"{answer}"', "OK"]
