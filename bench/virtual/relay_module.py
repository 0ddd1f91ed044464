"""A Modbus TCP module with the brake contact on discrete input 0.

It is not pymodbus's server, so that the driver meets a second implementation, and one that can stall.
"""

import asyncio
import struct

from bench.virtual.brake_relay import BrakeRelay

_READ_DISCRETE_INPUTS = 2
_ILLEGAL_FUNCTION, _ILLEGAL_ADDRESS = 1, 2
_INPUTS = 8
_STALL_S = 0.4


class RelayModule:
    def __init__(self, relay: BrakeRelay) -> None:
        self._relay = relay
        self._stall_due = False

    def stall(self) -> None:
        self._stall_due = True

    async def serve(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        while True:
            transaction, protocol, length, unit = struct.unpack(">HHHB", await reader.readexactly(7))
            request = await reader.readexactly(max(length - 1, 1))
            if self._stall_due:
                self._stall_due = False
                await asyncio.sleep(_STALL_S)
            answer = self._answer(request)
            writer.write(struct.pack(">HHHB", transaction, protocol, len(answer) + 1, unit) + answer)

    def _answer(self, request: bytes) -> bytes:
        if request[0] != _READ_DISCRETE_INPUTS or len(request) != 5:
            return bytes([request[0] | 0x80, _ILLEGAL_FUNCTION])
        address, count = struct.unpack(">HH", request[1:])
        if not 0 < count <= _INPUTS - address:
            return bytes([request[0] | 0x80, _ILLEGAL_ADDRESS])
        return bytes([request[0], 1, self._relay.closed and address == 0])
