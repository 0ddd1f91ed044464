"""UDP with the kernel's time of arrival, which a stall of this process does not move."""

import asyncio
import socket
import struct
import time
from collections.abc import Callable
from contextlib import suppress

from drivers.timeline import Moment, now

Address = tuple[str, int]

_SO_TIMESTAMP = 29  # Linux; the socket module has no name for it
_TIMEVAL = struct.Struct("@ll")
_CLOCKS_READ_WITHIN_S = 0.001


class Endpoint:
    def __init__(self, address: Address, on_datagram: Callable[[bytes, Address, float], None]) -> None:
        self._on_datagram = on_datagram
        self._socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        try:
            self._socket.setsockopt(socket.SOL_SOCKET, _SO_TIMESTAMP, 1)
            self._socket.bind(address)
        except OSError:
            self._socket.close()
            raise
        self._socket.setblocking(False)
        self.address: Address = self._socket.getsockname()
        asyncio.get_running_loop().add_reader(self._socket, self._read)

    def send(self, data: bytes, address: Address) -> Moment:
        before = now()
        with suppress(OSError):  # to UDP, this is one more lost packet
            self._socket.sendto(data, address)
        return Moment(before, now())

    def drain(self) -> None:
        """Take in what has arrived already."""
        began = now()
        while (arrived := self._read()) is not None and arrived < began:
            pass

    def close(self) -> None:
        if self._socket.fileno() >= 0:
            asyncio.get_running_loop().remove_reader(self._socket)
            self._socket.close()

    def _read(self) -> float | None:
        try:
            data, notes, _, sender = self._socket.recvmsg(65535, socket.CMSG_SPACE(_TIMEVAL.size))
        except OSError:
            return None
        arrived = _on_our_clock(*_TIMEVAL.unpack(notes[0][2])) if notes else now()
        self._on_datagram(data, sender, arrived)
        return arrived


def _on_our_clock(seconds: int, microseconds: int) -> float:
    while True:
        before, wall, after = now(), time.time(), now()
        if after - before < _CLOCKS_READ_WITHIN_S:
            return after - max(0, wall - seconds - microseconds / 1e6)
