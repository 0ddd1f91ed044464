"""The virtual cab radio: follows its module, joins calls, and brakes."""

import asyncio
import re
from collections import deque
from collections.abc import Callable
from contextlib import suppress

from bench.virtual.brake_relay import BrakeRelay
from bench.virtual.confirmations import Confirmations
from bench.virtual.faults import Faults
from bench.virtual.joining import wants
from bench.virtual.modem_host import ModemHost
from bench.virtual.power_input import PowerInput
from bench.virtual.quirks import Quirks
from bench.virtual.situation import mode_name
from bench.virtual.start_up import start_up
from bench.virtual.stop_logic import GroupCall, Knowledge, is_stop
from bench.virtual.tracker import Tracker
from bench.virtual.variants import Variant

TICK_S = 0.05
_JUST_STARTED_S = 0.6
_DROPOUTS_S = (0.6, 0.9, 1.2, 1.5)
_STRAINED_FROM_VOLTS = 27
_LOWEST_ANSWERED = "3"
REACTION_S = 0.08
_SLOW_REACTION_S, _MUTED_REACTION_S = 0.75, 0.3
_LONG_HOLD_S = 3.5  # a little under long_hold_s of radio.yaml


class Radio:
    def __init__(self, faults: Faults, variant: Variant, fitment: str, on_call: Callable[[GroupCall], None]) -> None:
        self.faults, self.variant, self._fitment, self._on_call = faults, variant, fitment, on_call
        self.modem = ModemHost(self._unsolicited)
        self.relay = BrakeRelay(faults, variant.contact_bounces)
        self._tracker = Tracker(self.modem, on_call, self.notice)
        self.ready = False
        self.stopped = False
        self.starts = 0
        self.on_ussd: Callable[[str], None] = lambda _answer: None
        self.listeners: list[Callable[[str], None]] = []  # told of each event, such as ptt or 499-ended
        self._input, self._quirks = PowerInput(faults, variant, self.power), Quirks(faults.quirks)
        self._confirmations = Confirmations(faults)
        self._clock = asyncio.get_running_loop().time
        self._firmware: asyncio.Task[None] | None = None
        self._long_hold: asyncio.TimerHandle | None = None
        self._heard_stop = False
        self._errands: deque[str] = deque()
        self._wake = asyncio.Event()
        self._powered_at = self._started_at = 0.0

    def feed(self, volts: float) -> None:
        self._input.feed(volts)

    @property
    def known(self) -> Knowledge:
        return self._tracker.known

    @property
    def powered(self) -> bool:
        return self._firmware is not None

    @property
    def amps(self) -> float:
        return self._input.amps

    @property
    def panel_is_up(self) -> bool:
        after_s = self.variant.start.panel_after_s
        return self.ready if after_s is None else self.powered and self._clock() > self._powered_at + after_s

    def power(self, on: bool) -> None:
        if on and self._firmware is None:
            mode = self.known.mode if self.variant.manners.keeps_its_mode else "TRAIN"
            self._tracker = Tracker(self.modem, self._on_call, self.notice)
            self.known.mode = mode
            self.starts += 1
            self._confirmations = Confirmations(self.faults)
            self.stopped &= "stop-survives-restart" in self.faults
            self._errands.clear()
            self._firmware, self._powered_at = asyncio.create_task(self._run()), self._clock()
            self.notice("power-on")
        elif not on and self._firmware is not None:
            self._firmware.cancel()
            self._firmware, self.ready = None, False
            self.relay.energise(False)

    def later(self, seconds: float, action: Callable[[], object]) -> asyncio.TimerHandle:
        """A timer of the firmware, which does not outlive it."""
        firmware = self._firmware
        return asyncio.get_running_loop().call_later(seconds, lambda: self._firmware is firmware and action())

    def notice(self, event: str) -> None:
        self.known.logbook.note(event)
        if event == "coverage-regained" and self.variant.manners.sets_up_again:
            self.send_later(self.variant.setup)
        for listener in self.listeners:
            listener(event)
        if self.stopped and self._quirks.lets_go(event):
            self.let_go()
        if self._long_hold is not None:
            self._long_hold.cancel()
        if self.stopped and event != "long-hold":
            self._long_hold = self.later(_LONG_HOLD_S, lambda: self.notice("long-hold"))

    def enter_mode(self, mode: str) -> None:
        before, self.known.mode = self.known.mode, mode
        if mode != before:
            self.notice(f"left-{mode_name(before)}")
            self.notice(mode_name(mode))
            self.notice("mode-change")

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
            self.let_go()

    def let_go(self) -> None:
        self.stopped = False
        self.relay.energise(True)

    async def _run(self) -> None:
        await start_up(self.variant, self.modem, self.relay, may_release=not self.stopped)
        if "never-registers" in self.faults:
            await self.modem.command("AT+COPS=2")
        if self.faults.quirks or "pulse-on-cell-change" in self.faults or "new-cell-arms-shunting" in self.faults:
            await self.modem.command("AT+CREG=2")  # these depend on the cell
        if self.faults.quirks:
            await self.modem.command("AT+CAULEV=1")
        self.later(self.variant.start.releases_late_s, self._release_after_the_start)
        if self.variant.heartbeat_s:
            self._beat()
        self._started_at = self._clock()
        self.ready = self._tracker.calls_stale = True
        # One that was busy with its start may have missed the +CREG for which it waits.
        self._tracker.network_stale = not self.variant.waits_for_creg or bool(self.variant.start.after_setup)
        while True:
            self._wake.clear()
            await self._step()
            with suppress(TimeoutError):
                async with asyncio.timeout(self.variant.module.poll_s or TICK_S):
                    await self._wake.wait()

    def _release_after_the_start(self) -> None:
        if not self.stopped or self._fitment != "wired":
            self.relay.energise(True)

    def _beat(self) -> None:
        self.send_later("AT+CSQ")
        self.later(self.variant.heartbeat_s, self._beat)

    async def _step(self) -> None:
        known, tracker = self.known, self._tracker
        if self.variant.polls or tracker.network_stale:
            await tracker.read_network()
        if self.variant.polls or tracker.calls_stale or tracker.rang or tracker.ringing_ceased:
            await tracker.read_calls()
            self._confirmations.follow(known.joined, known.originator, self._clock())
        self._decide()
        while self._errands:
            await self.modem.command(self._errands.popleft())
            tracker.calls_stale = True
        await self._join()
        self._decide()
        idle = known.operator and not (known.calls or known.talking_to or tracker.calls_stale or self._errands)
        for command in self._confirmations.due(self._clock()) if idle else ():
            if tracker.rang and command.startswith("ATD"):
                continue  # its module may have joined a 299 meanwhile, which dialling would end
            await self.modem.command(command)

    def _unsolicited(self, line: str) -> None:
        if not self.ready:
            return
        self._tracker.take(line)
        self._tracker.rang |= self.variant.module.leaves_the_join and line.startswith("+CRING: VGC")
        if ussd := re.fullmatch(r'\+CUSD: \d,"(.*)",\d+', line):
            self.on_ussd(ussd[1])
        self._wake.set()

    async def _join(self) -> None:
        known = self.known
        for call in sorted(known.calls, key=lambda call: not call.is_emergency):
            if not wants(call, known, self.variant, self.faults, self.stopped):
                continue
            if self._clock() < known.arrivals[call].at + self.variant.manners.joins_after_s:
                continue
            if known.talking_to and "takes-its-call-back" in self.faults:
                self.send_later("AT+CHLD=2")
            elif known.talking_to:
                await self.modem.command("ATH")
            known.talking_to = ""
            if await self.modem.command(f"AT+CAJOIN={call.service},{call.group},{call.area}") is not None:
                known.joined, known.originator, known.joined_at = call, False, self._clock()
                if not call.is_emergency:
                    known.logbook.in_call = "group-call"
                self._confirmations.follow(call, False, self._clock())
                if call.is_emergency and "pulse-on-299" in self.faults:
                    self.relay.glitch()
        if self.variant.answers_by_itself and known.called_at <= _LOWEST_ANSWERED:
            self.answer()

    def _decide(self) -> None:
        if self._tracker.network_stale or self._tracker.calls_stale or self._fitment == "no-stop":
            return
        if self._input.volts >= _STRAINED_FROM_VOLTS and "no-stop-at-high-voltage" in self.faults:
            return
        heard_before, self._heard_stop = self._heard_stop, is_stop(self.known, self.faults)
        if self.stopped:
            if self._heard_stop and not heard_before:
                self.notice("second-stop")
        elif self._quirks.is_stop(self.known, self._heard_stop):
            self.stop()

    def stop(self) -> None:
        self.stopped = True
        if self._fitment == "wired":
            self.later(self._reaction_s(), lambda: self.relay.energise(False))
        self.notice("stop")
        if "dropout-after-start" in self.faults and self._clock() - self._started_at < _JUST_STARTED_S:
            for after in _DROPOUTS_S:
                self.relay.glitch(after)
        if "leaves-299" in self.faults:
            self.send_later("AT+CAHLD")
        if "leaves-simplex" in self.faults:
            self.known.mode = "TRAIN"

    def _reaction_s(self) -> float:
        if self.known.brakes_late or "slow-brake" in self.faults:
            return _SLOW_REACTION_S
        return _MUTED_REACTION_S if "mutes-299-until-brake" in self.faults else self.variant.reaction_s or REACTION_S
