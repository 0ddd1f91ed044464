"""The radio's end of the AT link."""

import asyncio
import re
from collections.abc import Callable

from bench.virtual.module_cable import ModuleCable

_TIMEOUT_S = 1
_NUMERIC = {"0": "OK", "2": "RING", "3": "NO CARRIER", "4": "ERROR"}
_UNSOLICITED = re.compile(r'RING|NO CARRIER|\+(CRING|CUSD|CUUS1U|CAULEV):.*|\+CREG: \d(,".*)?')


class ModemHost:
    def __init__(self, on_unsolicited: Callable[[str], None]) -> None:
        self.cable = ModuleCable(self.take)
        self._on_unsolicited = on_unsolicited
        self._lines: list[str] = []
        self._succeeded: asyncio.Future[bool] | None = None
        self._awaited: tuple[str, asyncio.Event] | None = None

    async def command(self, line: str, timeout_s: float = _TIMEOUT_S) -> list[str] | None:
        """The information text, or None for an error or silence."""
        self._lines, self._succeeded = [], asyncio.get_running_loop().create_future()
        self.cable.send(line + "\r")
        try:
            async with asyncio.timeout(timeout_s):
                return self._lines if await self._succeeded else None
        except TimeoutError:
            return None

    async def wait_for(self, line: str) -> None:
        """What the module said before now is lost, as it is to a radio that was not listening."""
        self._awaited = line, asyncio.Event()
        await self._awaited[1].wait()

    def take(self, line: str) -> None:
        if self._awaited is not None and line == self._awaited[0]:
            self._awaited[1].set()
        line = _NUMERIC.get(line, line)
        if _UNSOLICITED.fullmatch(line):
            self._on_unsolicited(line)
        elif self._succeeded is None or self._succeeded.done():
            return
        elif line == "OK" or "ERROR" in line:
            self._succeeded.set_result(line == "OK")
        elif line.startswith(("+", "^")):
            self._lines.append(line)
