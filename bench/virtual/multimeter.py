"""An SCPI multimeter across the valve's coil, which is live while the brake is released."""

import asyncio

from bench.virtual.brake_relay import BrakeRelay

COIL_VOLTS = 24
_ANSWERS = {"*IDN?": "stopbench,virtual multimeter,0,1"}
_APERTURE_S = 0.002


class Multimeter:
    def __init__(self, relay: BrakeRelay) -> None:
        self._relay = relay

    async def serve(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        while True:
            command = (await reader.readuntil(b"\n")).decode(errors="replace").strip().upper()
            if command == "READ?":
                await asyncio.sleep(_APERTURE_S)
                writer.write(f"{COIL_VOLTS - 0.3 if self._relay.closed else 0.004:+.6E}\n".encode())
            elif command in _ANSWERS:
                writer.write(f"{_ANSWERS[command]}\n".encode())
