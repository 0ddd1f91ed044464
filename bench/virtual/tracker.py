"""Keeps the virtual radio's knowledge of its network and its calls up to date, from what the module says."""

import asyncio
import re
from collections.abc import Callable

from bench.virtual.modem_host import ModemHost
from bench.virtual.situation import kind_of_network
from bench.virtual.stop_logic import BROADCAST, GROUP, GroupCall, Knowledge

LOWEST_PRIORITY = "4"
RINGING_CEASED_S = 0.12  # it then asks for the call list, so a late ring does no harm
_JUST_REGISTERED_S = 0.1


class Tracker:
    """It lasts from one power-on to the next."""

    def __init__(self, modem: ModemHost, on_call: Callable[[GroupCall], None], notice: Callable[[str], None]) -> None:
        self._modem, self._on_call, self._notice = modem, on_call, notice
        self._clock = asyncio.get_running_loop().time
        self.known = Knowledge()
        self.network_stale = self.calls_stale = False
        self.rang = False  # a call of which it knows nothing yet; what it does know still holds

    @property
    def ringing_ceased(self) -> bool:
        now, known = self._clock(), self.known
        return any(now - heard > RINGING_CEASED_S for call, heard in known.calls.items() if call != known.joined)

    def take(self, line: str) -> None:
        """An unsolicited code."""
        if ring := re.fullmatch(r"\+CRING: (VGC|VBC) (\d+),(\d+),\d,?(\d?)", line):
            self._heard(GroupCall(GROUP if ring[1] == "VGC" else BROADCAST, ring[3], ring[2], ring[4]))
        if line == "+CAULEV: 1" and not (self.known.holds_ptt or self.known.originator):
            self._notice("another-talks")
        self.network_stale |= line.startswith("+CREG")
        self.calls_stale |= line == "NO CARRIER"
        self.rang |= line == "RING" or line.startswith("+CRING: VOICE")

    async def read_network(self) -> None:
        self.network_stale = False
        known, answer = self.known, "\n".join(await self._modem.command("AT+CREG?;+COPS?") or [])
        named = re.search(r'\+COPS: \d,\d,"(.*)"', answer)
        before, known.operator = known.operator, named[1] if named else ""
        known.roaming = bool(re.search(r"\+CREG: \d,5", answer))
        known.been_abroad |= bool(named) and not known.in_gsmr_cz
        if known.operator != before:
            self._network_changed(before)
        if cell := re.search(r'\+CREG: 2,\d,"\w+","(\w+)"', answer):
            cell_before, known.cell = known.cell, cell[1]
            if before == known.operator and cell_before not in ("", known.cell):
                self._notice("cell-change")

    async def read_calls(self) -> None:
        self.calls_stale = self.rang = False
        known, asked = self.known, self._clock()
        if (lines := await self._modem.command("AT+CALCC=0;+CLCC")) is None:
            return
        if self.network_stale:  # it changed meanwhile, and that may be why the calls have gone
            await self.read_network()
        self._take_group_calls(lines)
        self._take_other_calls(lines)
        for call in [call for call, heard in known.calls.items() if heard < asked]:
            del known.calls[call]
            known.ended.add(call)
            if call.is_emergency and not known.in_emergency_call:
                known.logbook.set_at_the_panel("hang-up", False)
            self._notice(f"{_name_of(call)}-ended")
            self._notice(f"{_name_of(call)}-ended-first" if known.calls else "calls-ended")

    def _network_changed(self, before: str) -> None:
        known = self.known
        if not known.operator:
            known.lost_operator = before
            known.cut_off = set(known.calls)
            self._notice("coverage-loss")
            return
        last = before or known.lost_operator
        if not before:
            known.registered_at = self._clock()
            self._notice("coverage-regained" if last else "registered")
        if last and last != known.operator:
            self._notice(f"left-{kind_of_network(last)}")
            self._notice(kind_of_network(known.operator))

    def _take_group_calls(self, lines: list[str]) -> None:
        known = self.known
        known.joined, known.originator = None, False
        for line in lines:
            if listed := re.fullmatch(r"\+CALCC: (\d+),(\d+),(17|18),(\d),(\d),\d,?(\d?)", line):
                call = GroupCall(listed[3], listed[1], listed[2], listed[6])
                if listed[4] == "0":
                    known.joined, known.originator = call, listed[5] == "0"
                self._heard(call)

    def _take_other_calls(self, lines: list[str]) -> None:
        known, in_call = self.known, ""
        was_called, known.called_at, known.talking_to = known.called_at, "", ""
        for line in lines:
            if listed := re.fullmatch(r'\+CLCC: \d+,(\d),([02345]),0,0,"(.*?)",\d+,*(\d?)', line):
                if listed[2] in "023":  # active, dialling or alerting
                    known.talking_to, known.talking_at = listed[3], listed[4] or LOWEST_PRIORITY
                    in_call = "call" if listed[1] == "0" else "answered"
                else:
                    known.caller, known.called_at = listed[3], listed[4] or LOWEST_PRIORITY
        if known.called_at and not in_call:
            in_call = "ringing"
        if known.called_at and not was_called:
            self._notice("incoming-call")
        if known.logbook.in_call in ("call", "answered") and not in_call:
            self._notice("call-ended")
        known.logbook.in_call = "group-call" if known.joined and not known.in_emergency_call else in_call

    def _heard(self, call: GroupCall) -> None:
        known = self.known
        if is_new := call not in known.calls:
            self._on_call(call)
            if self._modem.cable.cut:
                return  # the cable went before this arrived
            if not known.operator or self._clock() - known.registered_at < _JUST_REGISTERED_S:
                known.found_running.add(call)
            known.arrivals[call] = known.logbook.arrival(
                self._clock(), known.in_emergency_call and call != known.joined
            )
        known.calls[call] = self._clock()
        if is_new:
            self._notice(_name_of(call))
        if is_new and (call.service, call.group) == (GROUP, "599"):
            self._notice("599")
        if is_new and call.is_emergency and known.in_emergency_call and call != known.joined:
            self._notice("stray-299")


def _name_of(call: GroupCall) -> str:
    if call.is_emergency or call.is_stop:
        return call.group
    return "group-call" if call.service == GROUP else "broadcast"
