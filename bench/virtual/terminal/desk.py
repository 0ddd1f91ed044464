"""The virtual terminal's behaviour, behind a service port whose protocol is no manufacturer's."""

import asyncio
from collections.abc import Coroutine
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from bench.virtual.cable import Cable
from bench.virtual.faults import Faults
from bench.virtual.terminal import voice
from bench.virtual.terminal.phone import FRAME, Call, Phone

AREAS = ("12345", "12346")

_BOOT_S = 0.1
_LOST_FRAMES = {"lossy": range(190, 215), "cut-off": range(230, 10**6)}  # by variant


@dataclass
class _State:
    """All that a restart forgets."""

    test_mode: bool = False
    bar: bool = False
    typed: str = ""
    emergency: Call | None = None
    broadcast: Call | None = None
    broadcast_failed: bool = False
    ending: bool = False
    tasks: set[asyncio.Task[None]] = field(default_factory=set)


class Desk:
    def __init__(self, faults: Faults, variant: str) -> None:
        self._faults = faults
        # The other correct way: it ends calls by DTMF, lets an incoming 299 ring, and has no beep in test mode.
        self._by_tones = variant == "tones"
        self._restarts_after_s = 2 * (variant == "slow-restart")
        self._state, self._ready, self._talking, self._restarted = _State(), True, False, False
        self.phone = Phone(self._take_call, _LOST_FRAMES.get(variant, range(0)))
        self.cable = Cable(self._take)

    def _take(self, line: str) -> None:
        if self._ready:
            self.cable.send(f"{self._answer(line.split())}\r\n")

    def _answer(self, words: list[str]) -> str:
        state, faults = self._state, self._faults
        match words:
            case ["ID?"]:
                return "ID STOPBENCH-VIRTUAL 1.0"
            case ["DISP?"]:
                return f"DISP {self._screen()}"
            case ["KEY", "STOP", area] if area in AREAS:
                self._start(self._stop(area))
            case ["KEY", "NOUZE", area] if area in AREAS:
                if not (self._restarted and "no-299-after-restart" in faults):
                    self._dial_299(area).source = partial(self._mix, b"")
            case ["KEY", "CALL"]:
                if not state.ending or "calls-while-ending" in faults:
                    self.phone.dial("1200", 3)
            case ["KEY", "END"]:
                self._start(self._end())
            case ["KEY", "MIC", "ON" | "OFF" as position]:
                self._talking = position == "ON"
            case ["KEY", "PAD", character]:
                state.typed += character
            case ["KEY", "OK"]:
                if state.typed == "*032014#" and "no-test-mode" not in faults:
                    state.test_mode = state.bar = True
                state.typed = ""
            case ["KEY", "RESTART"] if self._restarts_after_s:
                asyncio.get_running_loop().call_later(self._restarts_after_s, self._restart)
            case ["KEY", "RESTART"]:
                self._restart()
            case _:
                return "ERR"
        return "OK"

    def _screen(self) -> str:
        state = self._state
        colour = "grey" if "test-bar-not-red" in self._faults else "red"
        calls = [each.number for each in (state.emergency, state.broadcast) if each and not each.ended.is_set()]
        bar = [f"[{colour}] Testovací režim STOP GSM-R"] * state.bar
        failure = ["Volání 499 se nezdařilo"] * (state.broadcast_failed and "hides-failed-499" not in self._faults)
        return " | ".join([*bar, "GSM-R NOUZE", *calls, *failure])

    def _start(self, work: Coroutine[Any, Any, None]) -> None:
        self._state.tasks.add(task := asyncio.create_task(work))
        task.add_done_callback(self._state.tasks.discard)

    def _take_call(self, call: Call) -> bool:
        if not self._by_tones:
            self._state.emergency = call
        return not self._by_tones

    def _dial_299(self, area: str) -> Call:
        self._state.emergency = self.phone.dial(f"50{area}299", 2 if "299-at-priority-2" in self._faults else 0)
        return self._state.emergency

    async def _stop(self, area: str) -> None:
        state, faults, emergency = self._state, self._faults, self._state.emergency
        if area == AREAS[1] and (
            "stop-key-wrong-area" in faults or (state.test_mode and "test-mode-other-area" in faults)
        ):
            area = "22345"
        hasty = "499-before-connect" in faults or ("499-early-in-one-area" in faults and area == AREAS[1])
        if emergency is None or emergency.ended.is_set():
            emergency = self._dial_299(area)
            emergency.source = partial(self._mix, self._announcement())
        elif "no-stop-during-299" in faults or ("no-stop-in-foreign-299" in faults and emergency.is_incoming):
            return
        elif "swaps-299-for-499" in faults:
            asyncio.get_running_loop().call_later(0.2, self.phone.hang_up, emergency)
        if not hasty:
            await (emergency.alerted if "499-on-ringing" in faults else emergency.connected).wait()
        if "no-499" in faults:
            return
        await asyncio.sleep(1.6 * ("499-late" in faults))
        group = "477" if state.test_mode and "499-in-test-mode" not in faults else "499"
        area = "22345" if "499-in-another-area" in faults else area
        state.broadcast = broadcast = self.phone.dial(f"51{area}{group}", 3 if "499-at-priority-3" in faults else 1)
        if "announcement-in-499" in faults:
            broadcast.source = emergency.source
        if group == "477" and "499-beside-477" in faults:
            self.phone.dial(f"51{area}499", 1)
        state.bar &= "bar-lost-in-test-call" not in faults
        if "499-ends-after-beep" in faults:
            after_s = len(self._announcement()) / len(voice.silence(1)) + 0.65
            asyncio.get_running_loop().call_later(after_s, self.phone.hang_up, broadcast)
        await broadcast.ended.wait()
        if not state.ending and state.broadcast is broadcast:
            state.broadcast_failed = True
            if "ends-299-with-failed-499" in faults:
                self.phone.hang_up(emergency)
            if "silent-after-dropped-499" in faults and broadcast.connected.is_set():
                emergency.source = partial(self._mix, b"")

    def _announcement(self) -> bytes:
        faults, testing = self._faults, self._state.test_mode
        late = ("late-test-announcement" if testing else "late-announcement") in faults
        swapped = ("stop-announcement-in-test-mode" if testing else "wrong-announcement") in faults
        words = voice.TEST_ANNOUNCEMENT if testing != swapped else voice.STOP_ANNOUNCEMENT
        beep = voice.beep(0.5 if "short-beep" in faults else 1)
        if "no-beep" in faults or (testing and self._by_tones):
            beep = b""
        return voice.silence(4 + late - ("early-announcement" in faults)) + words + voice.silence(0.1) + beep

    def _mix(self, announcement: bytes, frame: int) -> bytes:
        start, size = 2 * FRAME * frame, 2 * FRAME
        played = announcement[start : start + size].ljust(size, b"\0")
        opens_at = len(voice.silence(4)) if "microphone-open" in self._faults and announcement else len(announcement)
        if not self._talking or start < opens_at:
            return played
        spoken = (voice.DISPATCHER * 2)[start % len(voice.DISPATCHER) :][:size]
        return bytes((np.frombuffer(played, "<i2") + np.frombuffer(spoken, "<i2")).tobytes())

    async def _end(self) -> None:
        state, faults = self._state, self._faults
        state.ending = True
        calls = [each for each in (state.broadcast, state.emergency) if each and not each.ended.is_set()]
        for call in reversed(calls) if "ends-299-first" in faults else calls:
            if call is state.emergency and "slow-release" in faults:
                await asyncio.sleep(9.5)
            if self._by_tones and call.connected.is_set():
                await call.send_stars()
            else:
                self.phone.hang_up(call)
            if "ends-without-disconnect" not in faults:
                await call.ended.wait()
        state.ending = state.broadcast_failed = False
        state.emergency = state.broadcast = None

    def _restart(self) -> None:
        old, faults = self._state, self._faults
        for task in old.tasks:
            task.cancel()
        bar = old.bar and "test-mode-survives-restart" in faults
        self._state = _State(test_mode=bar or (old.test_mode and "hidden-test-mode" in faults), bar=bar)
        self._ready, self._restarted = False, True
        asyncio.get_running_loop().call_later(_BOOT_S, setattr, self, "_ready", True)
