"""A three-button fixture. It is no manufacturer's."""

import asyncio

from bench.virtual.own_module import EMERGENCY, STOP, OwnModule

STOP_DELAY_S = 0.3  # from 299 to 499
CALL_S = 3  # where calls end by themselves
_CALLS = {"299": [EMERGENCY], "499": [STOP], "STOP": [EMERGENCY, STOP]}


class Fixture:
    def __init__(self, module: OwnModule, ends: str) -> None:
        self._module, self._ends = module, ends
        self._running: set[str] = set()
        self._severed: set[str] = set()
        self._second_call: asyncio.TimerHandle | None = None

    def sever(self, button: str, _unplugged: bool) -> None:
        self.contact(button, closed=False)
        self._severed.add(button)

    def contact(self, button: str, closed: bool) -> None:
        if button in self._severed:
            return
        if closed and button not in self._running:
            self._start(button)
        elif self._ends == ("second_press" if closed else "release"):
            self._end(button)

    def _start(self, button: str) -> None:
        later, (first, *others) = asyncio.get_running_loop().call_later, _CALLS[button]
        self._running.add(button)
        self._module.start(first)
        for call in others:
            self._second_call = later(STOP_DELAY_S, self._module.start, call)
        if self._ends == "timeout":
            later(CALL_S, self._end, button)

    def _end(self, button: str) -> None:
        if button not in self._running:
            return
        self._running.remove(button)
        if button == "STOP" and self._second_call is not None:
            self._second_call.cancel()
        for call in reversed(_CALLS[button]):
            self._module.end(call)
