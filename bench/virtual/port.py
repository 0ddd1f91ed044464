"""A device's TCP port on loopback."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import ExitStack, closing, suppress

Session = Callable[[asyncio.StreamReader, asyncio.StreamWriter], Awaitable[None]]

_ENDED = asyncio.IncompleteReadError, asyncio.LimitOverrunError, asyncio.CancelledError, ConnectionError


class Port:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._sessions: set[asyncio.Future[None]] = set()
        self._silent = self._severed = False

    async def open(self, cleanup: ExitStack) -> int:
        self._server = cleanup.enter_context(closing(await asyncio.start_server(self._serve, "127.0.0.1", 0)))
        return int(self._server.sockets[0].getsockname()[1])

    def sever(self, unplugged: bool) -> None:
        """Its connections hang, as behind a pulled network cable, or are closed and refused."""
        self._severed, self._silent = True, not unplugged
        if unplugged:
            self._server.close()
        for session in self._sessions:
            session.cancel()

    async def _serve(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        with closing(writer), suppress(*_ENDED):
            if not self._severed:
                self._sessions.add(session := asyncio.ensure_future(self._session(reader, writer)))
                session.add_done_callback(self._sessions.discard)
                with suppress(*_ENDED):
                    await session
            while self._silent and await reader.read(4096):
                pass
