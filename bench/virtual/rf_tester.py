"""The virtual RF tester: SCPI on a raw socket, and a cable to the radio's antenna socket."""

import asyncio
from collections import deque
from pathlib import Path

from bench.virtual.own_module import OwnModule
from bench.virtual.radio import Radio
from bench.virtual.site import Site
from bench.virtual.stop_logic import BROADCAST, GROUP, GroupCall
from bench.virtual.transmitter import Burst, burst_of

_CABLE_LOSS_DB = 20.5  # with an attenuator, as 8 W needs
_CHANNELS = range(955, 974)
_NOT_A_NUMBER = "9.91E37"
_SETTINGS = ("CELL:BAND", "CELL:PLMN", "CELL:POWER:LEVEL", "INPUT:LOSS")


class RfTester:
    def __init__(self, radio: Radio, module: OwnModule | None = None) -> None:
        """Without the module it can only measure, since the radio then takes its calls from the emulator."""
        self._radio, self._module = radio, module
        self._errors: deque[str] = deque()
        self._on = self._in_call = False
        self._channel = _CHANNELS[0]
        self._burst: Burst | None = None
        self._switch(False)

    async def serve(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        while True:
            header, _, argument = (await reader.readuntil(b"\n")).decode(errors="replace").strip().partition(" ")
            if (answer := self._execute(header.upper(), argument)) is not None:
                writer.write(f"{answer}\n".encode())

    @property
    def _registered(self) -> bool:
        return self._module.registered if self._module else self._on and self._radio.powered

    def _switch(self, on: bool) -> None:
        self._on = on
        self._in_call &= on
        if self._module is not None:
            self._module.set_coverage(on)
            for call in [] if on else list(self._module.calls):
                self._module.end(call)

    def _group_call(self, module: OwnModule, header: str, argument: str) -> None:
        kind, _, action = header.partition(":")
        call = GroupCall(GROUP if kind == "VGCS" else BROADCAST, *f"{argument},,".split(",")[:3])
        if action == "END":
            for running in [each for each in module.calls if each[:3] == call[:3]]:
                module.end(running)
        elif self._on:
            module.start(call)
        else:
            self._errors.append('-221,"Settings conflict"')

    def _execute(self, header: str, argument: str) -> str | float | None:
        burst = self._burst
        match header:
            case "*IDN?":
                return "stopbench,virtual RF tester,0,1"
            case "SYST:ERR?":
                return self._errors.popleft() if self._errors else '0,"No error"'
            case "OUTPUT?":
                return int(self._on)
            case "MOBILE:REGISTERED?":
                return int(self._registered)
            case "CALL:STATE?":
                return "CONNECTED" if self._in_call and self._registered else "IDLE"
            case "MEASURE:STATE?":
                return "READY"
            case "FETCH:POWER?":
                return round(burst.dbm - _CABLE_LOSS_DB, 2) if burst else _NOT_A_NUMBER
            case "FETCH:FREQUENCY?":
                return burst.hertz_off if burst else _NOT_A_NUMBER
            case "FETCH:PHASE?":
                return f"{burst.phase_rms},{burst.phase_peak}" if burst else f"{_NOT_A_NUMBER},{_NOT_A_NUMBER}"
            case "*CLS":
                self._errors.clear()
            case "*RST" | "OUTPUT":
                self._switch(argument.upper() in ("1", "ON"))
            case "CALL:PAGE" | "CALL:RELEASE":
                self._in_call = header == "CALL:PAGE" and self._registered
            case "CALL:CHANNEL" if argument.isdecimal() and int(argument) in _CHANNELS:
                self._channel = int(argument)
            case "MEASURE:START":
                transmits = self._in_call and self._registered
                self._burst = burst_of(self._radio.faults, self._channel) if transmits else None
            case "VGCS:START" | "VGCS:END" | "VBS:START" | "VBS:END" if self._module is not None:
                self._group_call(self._module, header, argument)
            case _ if header not in _SETTINGS:
                self._errors.append('-113,"Undefined header"')
        return None

    async def attach(self, site: Site) -> None:
        port = await site.listen(self.serve, "tester")
        site.resource("VisaInstrument", name="tester", address=f"TCPIP::127.0.0.1::{port}::SOCKET")
        site.driver(
            "RfTesterDriver",
            profile=site.copy(Path(__file__).with_name("rf-tester.yaml")),
            cable_loss_db=_CABLE_LOSS_DB,
            fixed_cable=True,
            bindings={"instrument": "tester"},
        )


async def attach(site: Site, radio: Radio) -> None:
    await RfTester(radio).attach(site)
