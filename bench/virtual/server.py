"""Wires the virtual devices together and serves them on ptys and loopback."""

import asyncio
import os
import sys
import tempfile
from collections.abc import Awaitable, Callable
from contextlib import closing, suppress
from pathlib import Path
from string import Template

from bench.virtual.control_head import ControlHead
from bench.virtual.faults import Faults
from bench.virtual.radio import Radio
from bench.virtual.relay_module import RelayModule
from bench.virtual.stop_logic import GroupCall
from bench.virtual.supply import Supply
from bench.virtual.variants import VARIANTS

_FILES = Path(__file__).parent


class _Rig:
    def __init__(self, faults: Faults, variant: str, fitment: str) -> None:
        self._faults = faults
        self._spent: set[str] = set()
        self.radio = Radio(faults, VARIANTS[variant], fitment, self._break_the_bench)
        self.control_head = ControlHead(self.radio)
        self.relay_module = RelayModule(self.radio.relay)
        self.supply = Supply(self.radio.power)

    def _break_the_bench(self, call: GroupCall) -> None:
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


def serve(faults: tuple[str, ...], variant: str, fitment: str, until_input_ends: bool = False) -> None:
    with tempfile.TemporaryDirectory(prefix="stopbench-virtual-") as folder:
        asyncio.run(_serve(Faults(faults), variant, fitment, Path(folder), until_input_ends))


async def _serve(faults: Faults, variant: str, fitment: str, folder: Path, until_input_ends: bool) -> None:
    rig = _Rig(faults, variant, fitment)
    relay_server, supply_server = await _listen(rig.relay_module.serve), await _listen(rig.supply.serve)
    bench_file = folder / "bench.yaml"
    bench_file.write_text(
        Template((_FILES / "bench.yaml").read_text()).substitute(
            module_port=rig.radio.modem.cable.path,
            service_port=rig.control_head.cable.path,
            relay_port=relay_server.sockets[0].getsockname()[1],
            supply_port=supply_server.sockets[0].getsockname()[1],
        )
    )
    (folder / "radio.yaml").write_bytes((_FILES / "radio.yaml").read_bytes())
    print(bench_file, flush=True)
    with closing(relay_server), closing(supply_server):
        await (asyncio.to_thread(os.read, sys.stdin.fileno(), 1) if until_input_ends else asyncio.Future())


async def _listen(session: Callable[[asyncio.StreamReader, asyncio.StreamWriter], Awaitable[None]]) -> asyncio.Server:
    async def until_closed(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        ended = asyncio.IncompleteReadError, asyncio.LimitOverrunError, asyncio.CancelledError, ConnectionError
        with closing(writer), suppress(*ended):
            await session(reader, writer)

    return await asyncio.start_server(until_closed, "127.0.0.1", 0)
