"""A Modbus module: the brake contact on discrete input 0, its changeover's other contact on 1, and eight relays.

It is not pymodbus's server, so that the driver meets a second implementation, and one that can stall.
"""

import asyncio
import struct
from collections.abc import Callable

from bench.virtual.brake_relay import BrakeRelay
from bench.virtual.cable import Cable

_READ_COILS, _READ_DISCRETE_INPUTS, _WRITE_COIL = 1, 2, 5
_ILLEGAL_FUNCTION, _ILLEGAL_ADDRESS = 1, 2
_POINTS = 8
_STALL_S = 0.4
_RTU_REQUEST = 8  # bytes, for each of the three functions


class RelayModule:
    def __init__(self, relay: BrakeRelay) -> None:
        self._relay = relay
        self._stall_due = False
        self._coils = [False] * _POINTS
        self._wire_is_whole = True
        self.switches: dict[int, Callable[[bool], None]] = {}  # what each relay is wired to

    def stall(self) -> None:
        self._stall_due = True

    def sever_wire(self, _unplugged: bool) -> None:
        """The common wire of the two contacts."""
        self._wire_is_whole = False

    def contacts(self) -> tuple[bool, bool]:
        closed = self._relay.closed
        return closed and self._wire_is_whole, not closed and self._wire_is_whole

    async def serve(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        while True:
            transaction, protocol, length, unit = struct.unpack(">HHHB", await reader.readexactly(7))
            request = await reader.readexactly(max(length - 1, 1))
            if self._stall_due:
                self._stall_due = False
                await asyncio.sleep(_STALL_S)
            answer = self.answer(request)
            writer.write(struct.pack(">HHHB", transaction, protocol, len(answer) + 1, unit) + answer)

    def answer(self, request: bytes) -> bytes:
        function = request[0]
        if function not in (_READ_COILS, _READ_DISCRETE_INPUTS, _WRITE_COIL) or len(request) != 5:
            return bytes([function | 0x80, _ILLEGAL_FUNCTION])
        address, argument = struct.unpack(">HH", request[1:])
        count = 1 if function == _WRITE_COIL else argument
        if not 0 < count <= _POINTS - address:
            return bytes([function | 0x80, _ILLEGAL_ADDRESS])
        if function == _WRITE_COIL:
            self._switch(address, bool(argument))
            return request
        points = self._coils if function == _READ_COILS else self.contacts()
        return bytes([function, 1, sum(on << place for place, on in enumerate(points[address : address + count]))])

    def _switch(self, address: int, closed: bool) -> None:
        if closed != self._coils[address]:
            self._coils[address] = closed
            if wired := self.switches.get(address):
                wired(closed)


class RtuCable(Cable):
    """The same module as device 1 on a serial line."""

    def __init__(self, module: RelayModule) -> None:
        super().__init__(lambda _line: None)
        self._module = module

    def _take(self, data: bytes) -> None:
        self._pending += data
        while len(self._pending) >= _RTU_REQUEST:
            frame = self._pending[:_RTU_REQUEST]
            is_sound = _with_crc(frame[:-2]) == frame
            self._pending = self._pending[_RTU_REQUEST if is_sound else 1 :]
            if is_sound and frame[0] == 1:
                self.write(_with_crc(frame[:1] + self._module.answer(frame[1:-2])))


def _with_crc(data: bytes) -> bytes:
    crc = 0xFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0xA001 if crc & 1 else 0)
    return data + crc.to_bytes(2, "little")
