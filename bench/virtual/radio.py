"""The virtual cab radio: follows its module, joins calls, and brakes."""

import asyncio
import re
from collections import deque
from collections.abc import Callable
from contextlib import suppress

from bench.virtual.brake_relay import BrakeRelay
from bench.virtual.confirmations import Confirmations
from bench.virtual.faults import Faults
from bench.virtual.modem_host import ModemHost
from bench.virtual.stop_logic import BROADCAST, GROUP, GroupCall, Knowledge, is_stop
from bench.virtual.variants import Variant

_BOOT_S = 0.15
_TICK_S = 0.05
_RINGING_CEASED_S = 0.12  # it then asks for the call list, so a late ring does no harm
_JUST_REGISTERED_S = 0.1
_JUST_STARTED_S = 0.6
_DROPOUTS_S = (0.6, 0.9, 1.2, 1.5)
_WORKS_FROM_VOLTS = 16
_WEAK_SUPPLY_FROM_VOLTS = 22
_STRAINED_FROM_VOLTS = 27
_WATTS = 30
_LOWEST_PRIORITY, _LOWEST_ANSWERED = "4", "3"
REACTION_S = 0.08
_SLOW_REACTION_S = 0.75


class Radio:
    def __init__(self, faults: Faults, variant: Variant, fitment: str, on_call: Callable[[GroupCall], None]) -> None:
        self.faults, self.variant, self._fitment, self._on_call = faults, variant, fitment, on_call
        self.modem = ModemHost(self._unsolicited)
        self.relay = BrakeRelay(faults, variant.contact_bounces)
        self.known = Knowledge()
        self.ready = False
        self.stopped = False
        self.starts = 0
        self.on_ussd: Callable[[str], None] = lambda _answer: None
        self._confirmations = Confirmations(faults)
        self._clock = asyncio.get_running_loop().time
        self._firmware: asyncio.Task[None] | None = None
        self._braking: asyncio.TimerHandle | None = None
        self._errands: deque[str] = deque()
        self._wake = asyncio.Event()
        self._network_stale = self._calls_stale = False
        self._started_at = 0.0
        self._volts = 0.0

    def feed(self, volts: float) -> None:
        self._volts = volts
        self.power(volts >= (_WEAK_SUPPLY_FROM_VOLTS if "dies-at-low-voltage" in self.faults else _WORKS_FROM_VOLTS))

    @property
    def powered(self) -> bool:
        return self._firmware is not None

    @property
    def amps(self) -> float:
        return _WATTS / self._volts if self.powered else 0.0

    def power(self, on: bool) -> None:
        if on and self._firmware is None:
            self.known = Knowledge()
            self.starts += 1
            self._confirmations = Confirmations(self.faults)
            self.stopped &= "stop-survives-restart" in self.faults
            self._errands.clear()
            self._firmware = asyncio.create_task(self._run())
        elif not on and self._firmware is not None:
            self._firmware.cancel()
            if self._braking is not None:
                self._braking.cancel()
            self._firmware, self.ready = None, False
            self.relay.energise(False)

    def send_later(self, command: str) -> None:
        self._errands.append(command)
        self._wake.set()

    def answer(self) -> None:
        known = self.known
        if known.called_at and known.joined is None and not known.talking_to and "cannot-answer" not in self.faults:
            known.called_at = ""
            self.send_later("ATA")

    def release_if(self, fault: str) -> None:
        if self.stopped and fault in self.faults:
            self.stopped = False
            self.relay.energise(True)

    async def _run(self) -> None:
        await asyncio.sleep(_BOOT_S)
        while await self.modem.command(self.variant.setup) is None:
            await asyncio.sleep(_TICK_S)
        if "never-registers" in self.faults:
            await self.modem.command("AT+COPS=2")
        self.relay.energise(not self.stopped)
        self._started_at = self._clock()
        self.ready = self._calls_stale = True
        self._network_stale = not self.variant.waits_for_creg
        while True:
            self._wake.clear()
            await self._step()
            with suppress(TimeoutError):
                async with asyncio.timeout(_TICK_S):
                    await self._wake.wait()

    async def _step(self) -> None:
        known = self.known
        if self.variant.polls or self._network_stale:
            await self._read_network()
        silent = [call for call, heard in known.calls.items() if self._clock() - heard > _RINGING_CEASED_S]
        if self.variant.polls or self._calls_stale or any(call != known.joined for call in silent):
            await self._read_calls()
        self._decide()
        while self._errands:
            await self.modem.command(self._errands.popleft())
            self._calls_stale = True
        await self._join()
        self._decide()
        idle = known.operator and not (known.calls or known.talking_to or self._calls_stale or self._errands)
        for command in self._confirmations.due(self._clock()) if idle else ():
            await self.modem.command(command)

    def _unsolicited(self, line: str) -> None:
        if not self.ready:
            return
        if ring := re.fullmatch(r"\+CRING: (VGC|VBC) (\d+),(\d+),\d,?(\d?)", line):
            self._heard(GroupCall(GROUP if ring[1] == "VGC" else BROADCAST, ring[3], ring[2], ring[4]))
        self._network_stale |= line.startswith("+CREG")
        self._calls_stale |= line in ("NO CARRIER", "RING") or line.startswith("+CRING: VOICE")
        if ussd := re.fullmatch(r'\+CUSD: \d,"(.*)",\d+', line):
            self.on_ussd(ussd[1])
        self._wake.set()

    def _heard(self, call: GroupCall) -> None:
        known = self.known
        if call not in known.calls:
            self._on_call(call)
            if self.modem.cable.cut:
                return  # the cable went before this arrived
            if not known.operator or self._clock() - known.registered_at < _JUST_REGISTERED_S:
                known.found_running.add(call)
        known.calls[call] = self._clock()

    async def _read_network(self) -> None:
        self._network_stale = False
        known, answer = self.known, "\n".join(await self.modem.command("AT+CREG?;+COPS?") or [])
        named = re.search(r'\+COPS: \d,\d,"(.*)"', answer)
        if named and not known.operator:
            known.registered_at = self._clock()
        if not named and known.operator:
            known.lost_operator = known.operator
        known.operator = named[1] if named else ""
        known.roaming = bool(re.search(r"\+CREG: \d,5", answer))
        known.been_abroad |= bool(named) and not known.in_gsmr_cz
        if not named:
            self.release_if("network-loss-releases")

    async def _read_calls(self) -> None:
        self._calls_stale = False
        known, asked = self.known, self._clock()
        if (lines := await self.modem.command("AT+CALCC=0;+CLCC")) is None:
            return
        was_in_emergency_call, known.joined, known.talking_to = known.in_emergency_call, None, ""
        known.called_at, known.originator = "", False
        for line in lines:
            if listed := re.fullmatch(r"\+CALCC: (\d+),(\d+),(17|18),(\d),(\d),\d,?(\d?)", line):
                self._heard(call := GroupCall(listed[3], listed[1], listed[2], listed[6]))
                if listed[4] == "0":
                    known.joined, known.originator = call, listed[5] == "0"
            elif listed := re.fullmatch(r'\+CLCC: \d+,\d,([045]),0,0,"(.*?)",\d+,*(\d?)', line):
                if listed[1] == "0":
                    known.talking_to, known.talking_at = listed[2], listed[3] or _LOWEST_PRIORITY
                else:
                    known.called_at = listed[3] or _LOWEST_PRIORITY
        self._confirmations.follow(known.joined, known.originator, self._clock())
        for call in [call for call, heard in known.calls.items() if heard < asked]:
            del known.calls[call]
            known.ended.add(call)
        if was_in_emergency_call and not known.in_emergency_call and self.stopped and "brake-dropout" in self.faults:
            self.relay.glitch()
        if self.stopped and not known.hears_stop and known.in_emergency_call and "leaves-299-with-499" in self.faults:
            self.send_later("AT+CAHLD")
        if not known.calls:
            self.release_if("releases-at-call-end")

    def _wants(self, call: GroupCall) -> bool:
        known, faults = self.known, self.faults
        if "no-auto-join" in faults or (self.stopped and "leaves-299" in faults):
            return False
        if known.lost_operator and "deaf-after-network-loss" in faults:
            return False
        if call.is_emergency:
            busy = (known.talking_to and "busy-in-call" in faults) or (known.joined and "busy-in-group-call" in faults)
            return not known.in_emergency_call and not busy
        ours = call.group == "200" or (call.service, call.group) == (GROUP, "599")
        if known.joined is not None:
            return ours and known.in_emergency_call and "leaves-299-for-group" in faults
        if known.talking_to:
            outranks = (call.priority or _LOWEST_PRIORITY) < known.talking_at
            return ours and outranks and "no-pre-emption-by-group" not in faults
        return ours or self.variant.joins_any_call

    async def _join(self) -> None:
        known = self.known
        for call in sorted(known.calls, key=lambda call: not call.is_emergency):
            if not self._wants(call):
                continue
            if known.talking_to:
                await self.modem.command("ATH")
                known.talking_to = ""
            if await self.modem.command(f"AT+CAJOIN={call.service},{call.group},{call.area}") is not None:
                known.joined, known.originator = call, False
                self._confirmations.follow(call, False, self._clock())
                if call.is_emergency and "pulse-on-299" in self.faults:
                    self.relay.glitch()
        if self.variant.answers_by_itself and known.called_at <= _LOWEST_ANSWERED:
            self.answer()

    def _decide(self) -> None:
        if self.stopped or self._network_stale or self._calls_stale or self._fitment == "no-stop":
            return
        if self._volts >= _STRAINED_FROM_VOLTS and "no-stop-at-high-voltage" in self.faults:
            return
        if not is_stop(self.known, self.faults):
            return
        self.stopped = True
        if self._fitment == "wired":
            delay = _SLOW_REACTION_S if "slow-brake" in self.faults else REACTION_S
            self._braking = asyncio.get_running_loop().call_later(delay, self.relay.energise, False)
        if "dropout-after-start" in self.faults and self._clock() - self._started_at < _JUST_STARTED_S:
            for after in _DROPOUTS_S:
                self.relay.glitch(after)
        if "leaves-299" in self.faults:
            self.send_later("AT+CAHLD")
        if "leaves-simplex" in self.faults:
            self.known.mode = "TRAIN"
