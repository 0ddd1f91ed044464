"""A serial adapter with the brake contacts on CTS and DSR. A pty has no modem lines, so it speaks RFC 2217."""

import asyncio
from collections.abc import Callable

from serial.rfc2217 import PortManager


class ModemLines:
    """What pyserial's server takes for its port."""

    baudrate, bytesize, parity, stopbits = 9600, 8, "N", 1
    xonxoff = rtscts = break_condition = dtr = rts = ri = cd = False

    def __init__(self, contacts: Callable[[], tuple[bool, bool]]) -> None:
        self._contacts = contacts

    @property
    def cts(self) -> bool:
        return self.dtr and self._contacts()[0]

    @property
    def dsr(self) -> bool:
        return self.dtr and self._contacts()[1]

    def reset_input_buffer(self) -> None:
        """No data flows."""

    reset_output_buffer = reset_input_buffer

    async def serve(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        manager = PortManager(self, writer)
        while data := await reader.read(1024):
            list(manager.filter(data))
