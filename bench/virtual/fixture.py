"""A three-button fixture. It is no manufacturer's: a press starts a button's calls, and a second press ends them."""

import asyncio

from bench.virtual.own_module import EMERGENCY, STOP, OwnModule

STOP_DELAY_S = 0.3  # from 299 to 499
_CALLS = {"299": [EMERGENCY], "499": [STOP], "STOP": [EMERGENCY, STOP]}


class Fixture:
    def __init__(self, module: OwnModule) -> None:
        self._module = module
        self._down: set[str] = set()
        self._severed: set[str] = set()
        self._second_call: asyncio.TimerHandle | None = None

    def sever(self, button: str, _unplugged: bool) -> None:
        self._severed.add(button)

    def contact(self, button: str, closed: bool) -> None:
        if not closed or button in self._severed:
            return
        self._down ^= {button}
        first, *others = _CALLS[button]
        if button in self._down:
            self._module.start(first)
            for call in others:
                self._second_call = asyncio.get_running_loop().call_later(STOP_DELAY_S, self._module.start, call)
            return
        if others and self._second_call is not None:
            self._second_call.cancel()
        for call in (*others, first):
            self._module.end(call)
