"""The manufacturer's fixture with the buttons 299, 499 and GSM-R STOP (TS 3/2014-S 6.2.2), whoever presses them."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import Literal

import attrs

from drivers.gsmr.calls import EMERGENCY_CALL, STOP_BROADCAST, Call, RunningCall
from drivers.network.indirect import IndirectNetworkDriver
from drivers.profile import Fixture
from drivers.timeline import Moment, now

Button = Literal["299", "499", "STOP"]

_BUTTONS: dict[Call, Button] = {EMERGENCY_CALL: "299", STOP_BROADCAST: "499"}


@dataclass(frozen=True)
class _Press:
    button: Button
    at: Moment


@attrs.define(eq=False, slots=False)
class FixtureDriver(IndirectNetworkDriver):
    _presses: dict[RunningCall, _Press] = attrs.field(init=False, factory=dict, repr=False)

    @abstractmethod
    def _begin(self, button: Button) -> Moment:
        """Start the button's calls, and return when it was pressed."""

    @abstractmethod
    def _finish(self, button: Button) -> None:
        """End them, on a fixture that does not by itself."""

    @property
    def called(self) -> tuple[str, str]:
        return "The manufacturer's fixture", "Testovací přípravek výrobce"

    @property
    def behaviour(self) -> Fixture:
        return self.context.profile.fixture

    def start_stop(self, emergency: RunningCall, broadcast: RunningCall) -> None:
        """Both calls by the one button."""
        self._refuse_beside_others()
        self._presses |= dict.fromkeys((emergency, broadcast), self._press("STOP"))
        self._running += [emergency, broadcast]

    def button_of(self, running: RunningCall) -> Button:
        return self._presses[running].button

    def pressed_at(self, running: RunningCall) -> Moment:
        return self._presses[running].at

    def has_lapsed(self, running: RunningCall) -> bool:
        call_s = self.behaviour.call_s
        return call_s is not None and now() > self._presses[running].at.earliest + call_s

    def _raise(self, running: RunningCall) -> None:
        if running.call not in _BUTTONS:
            raise self._unable("make any call but the plain 299 and 499", "vytvořit jiné volání než běžné 299 a 499")
        if not self.behaviour.buttons_combine or any(each.call == running.call for each in self._running):
            self._refuse_beside_others()
        self._presses[running] = self._press(_BUTTONS[running.call])

    def _drop(self, running: RunningCall) -> None:
        press = self._presses[running]
        if any(self._presses[each] is press for each in self._running if each is not running):
            return  # the STOP button ends its two calls together, with the second
        self.timeline.transcribe("fixture", "to_device", f"end {press.button}".encode())
        if self.behaviour.call_s is None:
            self._finish(press.button)
        else:
            self.timeline.wait_until(press.at.latest + self.behaviour.call_s)

    def _press(self, button: Button) -> _Press:
        self.timeline.transcribe("fixture", "to_device", f"press {button}".encode())
        return _Press(button, self._begin(button))

    def _refuse_beside_others(self) -> None:
        if self._running:
            raise self._unable("add a call to one that is running", "přidat volání k již probíhajícímu")

    def _method(self, en: str, cs: str) -> tuple[str, str]:
        return (
            f"The calls came from the manufacturer's fixture (6.2.1, 6.2.2), whose buttons were pressed by {en}. The "
            "bench did not see the link between the fixture and the radio: whether the radio was in 299 was read from "
            "its panel. The button GSM-R STOP starts and ends both calls in the fixture's own order.",
            f"Volání vytvářel testovací přípravek výrobce (6.2.1, 6.2.2), jehož tlačítka {cs}. Pracoviště nevidělo "
            "spojení mezi přípravkem a radiostanicí: účast ve volání 299 se zjišťovala z ovládacího panelu. Tlačítko "
            "GSM-R STOP zahajuje a ukončuje obě volání v pořadí, které určuje přípravek.",
        )
