"""The virtual radio with the devices around it."""

import asyncio
import re
from collections.abc import Mapping
from pathlib import Path

from bench.virtual.breaches import arm_breaches
from bench.virtual.control_head import ControlHead
from bench.virtual.drawn import variant_named
from bench.virtual.link_cut import Scissors
from bench.virtual.radio import Radio
from bench.virtual.relay_module import RelayModule
from bench.virtual.site import Site
from bench.virtual.stop_logic import GroupCall
from bench.virtual.supply import Supply


class Rig:
    def __init__(self, site: Site) -> None:
        self._site, self._faults = site, site.faults
        self._spent: set[str] = set()
        self.radio = Radio(site.faults, variant_named(site.variant), site.fitment, self._break_the_bench)
        self.radio.relay.repeats_unread_glitches = bool(site.polling)
        self.control_head = ControlHead(self.radio)
        arm_breaches(self.radio)
        self.relay_module = RelayModule(self.radio.relay)
        self.supply = Supply(self.radio)
        site.options["radio"] = site.copy(Path(__file__).with_name("radio.yaml"))
        _retime(site.folder / "radio.yaml", self.radio.variant.timing)
        site.links |= {"module": self.radio.modem.cable.sever, "service": self.control_head.cable.sever}
        site.links["contact"] = self.relay_module.sever_wire
        self._scissors = Scissors(site)
        self._scissors.arm(self.radio)

    def attach_emulator(self) -> None:
        self._site.resource("RawSerialPort", name="module", port=self.radio.modem.cable.path, speed=115200)
        self._site.driver("ModuleEmulatorDriver", bindings={"port": "module"})

    def attach_service_port(self) -> None:
        self._site.resource("RawSerialPort", name="service", port=self.control_head.cable.path, speed=115200)
        self._site.driver("SerialPanelDriver", bindings={"port": "service"})

    async def attach_relay_module(self) -> None:
        port = await self._site.listen(self.relay_module.serve, "sensor")
        self._site.resource("ModbusTCPInput", host=f"127.0.0.1:{port}", device_id=1, address=0)
        self._site.driver("ModbusBrakeDriver", braking_when="open", **self._site.polling)

    async def attach_supply(self) -> None:
        port = await self._site.listen(self.supply.serve, "supply")
        self._site.resource("VisaInstrument", name="supply", address=f"TCPIP::127.0.0.1::{port}::SOCKET")
        self._site.driver("ScpiSupplyDriver", volts=24, amps=5, bindings={"instrument": "supply"})

    def _break_the_bench(self, call: GroupCall) -> None:
        self._scissors.call_heard()
        faults = self._faults
        later, cable = asyncio.get_running_loop().call_later, self.radio.modem.cable
        cable.cut |= call.is_stop and "module-cable-cut" in faults
        if call.is_stop and "module-cable-cut-late" in faults:
            later(0.1, setattr, cable, "cut", True)
        if call.is_stop and self._for_the_first_time("module-cable-loose"):
            cable.cut = True
            later(1, setattr, cable, "cut", False)
        if not call.is_emergency:
            return
        self.control_head.cable.cut |= "service-cable-cut" in faults
        self.supply.unplugged |= "supply-unplugged" in faults
        if "supply-trips" in faults:
            later(0.1, self.supply.switch, False)
        if "sensor-stalls" in faults or self._for_the_first_time("sensor-stalls-once"):
            self.relay_module.stall()

    def _for_the_first_time(self, fault: str) -> bool:
        first = fault in self._faults and fault not in self._spent
        self._spent.add(fault)
        return first


def _retime(profile: Path, timing: Mapping[str, float | None]) -> None:
    text = profile.read_text("utf-8")
    for name, seconds in timing.items():
        text = re.sub(rf"(?m)^  {name}: .*\n", "", text, count=1)
        if seconds is not None:
            text = text.replace("\ntiming:\n", f"\ntiming:\n  {name}: {seconds:g}\n")
    profile.write_text(text, "utf-8")
