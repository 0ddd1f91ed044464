"""Plays the driver: by the keys that the profile names, or else through the operator."""

from collections.abc import Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from functools import partial

from bench.checks.condition import Condition, Observation, UntestableError
from bench.radio.conditions import DRIVER_HEARD
from bench.radio.functions.keypad import Keypad
from bench.radio.functions.part import RadioPart
from bench.radio.radio import Radio
from bench.radio.rules.model import is_emergency
from bench.radio.started_call import StartedCall
from drivers.errors import NoOperatorError
from drivers.gsmr.calls import EMERGENCY_CALL
from drivers.gsmr.facts import Dialled, Joined, Left, Uplink
from drivers.gsmr.network import GSMR_CZ
from drivers.operator import Instruction
from drivers.profiles.functions import DIGITS
from drivers.timeline import now
from reports.text import tr

_TYPED = "12"
_EMERGENCY_HOLD_S = 1.2
NO_KEYS = tr("The radio profile names no keys for it.")
_NO_CALL = tr("The radio made no such call.")
_ANYHOW = tr("If the radio refuses, go on.")


class Driver(RadioPart):
    """What cannot be done raises UntestableError or NoOperatorError."""

    def __init__(self, subject: Radio) -> None:
        super().__init__(subject)
        self._keypad, self._panel, self._keys = subject.part(Keypad), subject.panel, self._duties.keys
        self._held = ExitStack()
        self._has_typed = False
        self._talks_since: int | None = None  # a cursor
        self._was_heard_before_stop = False
        self._ways_to_299 = [self._hold_the_button, self._dial_299, self._dial_299_in_full, self._ask_for_299]

    def type_digits(self) -> None:
        self._has_typed = True
        text = tr("Type the digits {typed} on the radio, and start no call.", typed=_TYPED)
        self._press(self._keypad.typed([DIGITS], _TYPED), Instruction("driver.type_digits", text + _ANYHOW))

    def open_a_menu(self) -> None:
        self._has_typed = True
        setting = self._duties.setting
        keys = (setting.show if setting else ()) or [key for key in self._keys.register_train[:1] if key != DIGITS]
        text = tr("Open any menu of the radio, and leave it open.")
        self._press(keys, Instruction("driver.open_a_menu", text + _ANYHOW))

    def clear_the_keypad(self) -> None:
        if self._has_typed:
            self._has_typed, key = False, self._station.panel.keys.hang_up
            text = tr("Clear what you typed on the radio, and close any menu.")
            self._press([key] if key else [], Instruction("driver.clear_the_keypad", text))

    def press_answer(self) -> None:
        text = tr("Press the radio's key that answers a call.")
        self._press(self._keys.answer, Instruction("driver.answer", text))

    def press_the_emergency_button(self) -> None:
        try:
            self._hold_the_button()
        except UntestableError:
            self._ask_for_299()

    def choose_the_home_network(self) -> None:
        keys = self._keypad.typed(self._keys.networks.get("23098", ()), GSMR_CZ.code)
        if not self._keypad.can_press(keys):
            raise UntestableError(NO_KEYS)
        self._keypad.press(*keys)

    def register_the_train(self, registers: bool = True) -> None:
        keys, number = self._keys, self._duties.train_number
        typed = [self._keypad.typed(each, number) for each in (keys.register_train, keys.deregister_train)]
        if not all(map(self._keypad.can_press, typed)):
            raise UntestableError(NO_KEYS)
        self._keypad.press(*typed[0 if registers else 1])

    @property
    def works_the_ptt(self) -> bool:
        return self._keys.ptt is not None and self._keypad.can_hold(self._keys.ptt)

    def start_talking(self) -> None:
        """Until `let_go`."""
        self._talks_since = None if self._subject.state.stopped else self._timeline.cursor()
        if (key := self._keys.ptt) is not None and self._keypad.can_hold(key):
            self._held.enter_context(self._keypad.holding(key))
            return
        with ExitStack() as held:
            held.enter_context(self._panel.driver_acts(tr("the key {key}", key="PTT")))
            self._operator.put(Instruction("driver.hold_ptt", tr("Press PTT and keep it down.")))
            held.push(lambda error, *_: None if error else self._ask_to_let_go())
            self._held.push(held.pop_all())

    def let_go(self) -> None:
        if self._talks_since is not None:
            self._was_heard_before_stop |= self._took_the_uplink(self._talks_since)
        self._talks_since = None
        self._held.close()

    def talk_in_stop(self) -> Condition | None:
        """Only a radio whose PTT worked in 299 before a STOP is judged, and only if it accepts the key now."""
        if not (self.works_the_ptt and self._was_heard_before_stop and self._is_in_299()):
            return None
        refusals = self._panel.refusals
        is_heard = self._tries_to_talk()
        if not is_heard and self._panel.refusals == refusals:  # the tone that begins a 299 may have been in the way
            is_heard = self._tries_to_talk()
        if self._panel.refusals > refusals or not self._is_in_299():
            return None
        seen = tr("It held the uplink.") if is_heard else tr("It did not take the uplink. Before STOP it did.")
        return replace(DRIVER_HEARD, look=lambda _: Observation(is_heard, seen))

    def raise_emergency_call(self) -> StartedCall:
        """By the first way that works on this radio."""
        network, state = self._subject.network, self._subject.state
        network.clear_the_way_for(replace(EMERGENCY_CALL, area=network.area))
        for way in list(self._ways_to_299):
            cursor = self._timeline.cursor()
            try:
                way()
            except (UntestableError, NoOperatorError):
                joined = None
            else:
                find = partial(self._own_calls, cursor)
                joined = next(iter(self._timeline.wait(find, now() + self._timing.response_s) or ()), None)
            if joined is not None and is_emergency(joined.running.call):
                return network.adopt(joined.running, cursor)
            if joined is not None:
                network.end(joined.running.call)
            if state.stopped:  # it need not call now, so that says nothing of the way
                break
            if state.mode == "train" and state.ready:
                self._ways_to_299.remove(way)
        raise UntestableError(_NO_CALL)

    def try_an_emergency_call(self) -> None:
        """For a network that refuses it. Returns once the radio has dialled."""
        for way in self._ways_to_299:
            dialled = partial(self._has_dialled_299, self._timeline.cursor())
            with suppress(UntestableError, NoOperatorError):
                way()
                if self._timeline.wait(dialled, now() + self._timing.response_s):
                    return
        raise UntestableError(_NO_CALL)

    def conclude(self) -> None:
        self.let_go()

    def leave(self) -> None:
        self._held.__exit__(InterruptedError, InterruptedError(), None)  # keys go up, and nobody is asked

    def _tries_to_talk(self) -> bool:
        cursor, refusals = self._timeline.cursor(), self._panel.refusals
        self.start_talking()
        if self._panel.refusals == refusals:
            self._timeline.wait(partial(self._took_the_uplink, cursor), now() + self._timing.response_s)
        self.let_go()
        return self._took_the_uplink(cursor)

    def _took_the_uplink(self, since: int) -> bool:
        changes = (each.fact for each in self._timeline.events(Uplink, since))
        return any(each.held and is_emergency(each.running.call) for each in changes)

    def _is_in_299(self) -> bool:
        calls = (each for each in self._subject.network.calls if is_emergency(each.running.call))
        return any(each.first(Joined) and not each.first(Left) for each in calls)

    def _own_calls(self, since: int) -> list[Joined]:
        return [each.fact for each in self._timeline.events(Joined, since) if each.fact.running.from_radio]

    def _has_dialled_299(self, since: int) -> bool:
        return any(EMERGENCY_CALL.number in each.fact.dial_string for each in self._timeline.events(Dialled, since))

    def _hold_the_button(self) -> None:
        if (key := self._keys.emergency) is None or not self._keypad.can_hold(key):
            raise UntestableError(NO_KEYS)
        self._keypad.hold(key, _EMERGENCY_HOLD_S)

    def _dial_299(self, number: str = EMERGENCY_CALL.number) -> None:
        if not self._station.panel.dials(number) or not self._panel.dial(number):
            raise UntestableError(NO_KEYS)

    def _dial_299_in_full(self) -> None:
        self._dial_299(f"50{self._subject.network.area}{EMERGENCY_CALL.number}")

    def _ask_for_299(self) -> None:
        text = tr("Hold the radio's emergency button for at least 1 s.") + tr("Leave the call running.")
        self._press([], Instruction("driver.emergency_button", text))

    def _ask_to_let_go(self) -> None:
        try:
            self._operator.put(Instruction("driver.release_ptt", tr("Let go of PTT.")))
        except NoOperatorError:
            self._subject.state.doubt()

    def _press(self, keys: Sequence[str], instruction: Instruction) -> None:
        if self._keypad.can_press(keys):
            self._keypad.press(*keys)
            return
        with self._panel.driver_acts(tr("a key")):
            self._operator.put(instruction)
