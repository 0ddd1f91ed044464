"""The happenings in which the driver has a hand."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from bench.checks.condition import UntestableError
from bench.radio.functions.part import RadioPart
from bench.radio.radio import Radio
from bench.radio.rules.model import ARMED_MODES, is_emergency
from bench.radio.situations.driver import NO_KEYS, Driver
from bench.radio.situations.pace import Pace
from bench.radio.situations.values import Happening
from drivers.gsmr.calls import EMERGENCY_CALL, STOP_BROADCAST, Call, RunningCall, Service
from drivers.gsmr.facts import Joined
from drivers.panel.operator import MODE_NAMES
from drivers.profiles.radio import Mode
from drivers.timeline import now
from reports.text import Text, tr

Undo = Callable[[], object]
Ways = dict[Happening, Callable[[], Undo]]

DRIVERS_CALL = Call(Service.GROUP, "200", priority=2)
RINGING = Call(Service.POINT_TO_POINT, "1300", priority=4)  # too low to be answered by itself
NOT_TAKEN = tr("The radio did not take the call.")
_ANSWERED = Call(Service.POINT_TO_POINT, "1200", priority=3)
_NO_CALL = tr("No call left the radio.")


def nothing() -> None:
    pass


class DriverHappenings(RadioPart):
    def __init__(self, subject: Radio) -> None:
        super().__init__(subject)
        self._pace = subject.part(Pace)
        self._is_refusing = False

    @property
    def ways(self) -> Ways:
        driver, h = self._subject.part(Driver), Happening
        return {
            h.HANG_UP: partial(self._act, self._subject.panel.press_hang_up, nothing),
            h.TALKING: partial(self._act, driver.start_talking, driver.let_go),
            h.DIGITS: partial(self._act, driver.type_digits, driver.clear_the_keypad),
            h.MENU: partial(self._act, driver.open_a_menu, driver.clear_the_keypad),
            h.ANSWER_KEY: partial(self._act, driver.press_answer, nothing),
            h.ANSWERING: self._answering_in_299,
            h.EMERGENCY_BUTTON: self._emergency_button_in_299,
            h.NETWORK_CHOICE: partial(self._act, driver.choose_the_home_network, nothing),
            h.OTHER_ARMED_MODE: self._other_armed_mode_in_299,
            h.OWN_GROUP_CALL: self._own_group_call,
            h.SPEED_DIAL: self._speed_dial,
            h.TRAIN_NUMBER: partial(self._act, driver.register_the_train, partial(driver.register_the_train, False)),
            h.OWN_EMERGENCY_CALL: self._own_emergency_call,
            h.REFUSED_EMERGENCY_CALL: self._refused_emergency_call,
            h.OUTGOING_CALL: self._outgoing_call,
            h.INCOMING_CALL: self._incoming_call,
            h.DIALLING_STOP: self._dialling_stop,
            h.SHUNTING: partial(self._mode, "shunting"),
            h.TRS: partial(self._mode, "trs"),
            h.SIMPLEX: partial(self._mode, "simplex"),
        }

    def conclude(self) -> None:
        if self._is_refusing:
            self._refuse_the_radio(False)

    def _act(self, act: Callable[[], object], undo: Undo) -> Undo:
        act()
        return undo

    def _calls_behind_299(self) -> list[RunningCall]:
        """A call that the radio has kept through its join is for the radio to end. It may yet go back to it."""
        running = self._station.network.running_calls()
        return running if any(is_emergency(each.call) for each in running) else []

    def _end_its_own_calls(self, spared: Sequence[RunningCall] = ()) -> None:
        """But for a 299 that the situation needs."""
        network = self._subject.network
        own = [each.call for each in self._station.network.running_calls() if each.from_radio and each not in spared]
        self._pace.end(*(each for each in own if network.running(each) is None))

    def _speed_dial(self) -> Undo:
        panel, undo = self._subject.panel, partial(self._end_its_own_calls, self._calls_behind_299())
        for key in panel.speed_dial_keys:
            undo()
            panel.press_speed_dial(key)
            self._pace.glance()
        return undo

    def _answering_in_299(self) -> Undo:
        """299 has the highest priority, so no other call takes its place, even at the driver's wish."""
        radio = self._subject
        emergency = radio.network.running(replace(EMERGENCY_CALL, area=radio.network.area))
        self._pace.offer(RINGING)
        try:
            radio.part(Driver).press_answer()
            self._pace.glance()
            if emergency is not None:
                radio.check.holds(emergency.kept.under("5.1.1"), when=tr("when the driver answers another call"))
        finally:
            self._pace.end(RINGING)
        return nothing

    def _emergency_button_in_299(self) -> Undo:
        undo = partial(self._end_its_own_calls, self._calls_behind_299())
        self._subject.part(Driver).press_the_emergency_button()
        return undo

    def _other_armed_mode_in_299(self) -> Undo:
        radio, panel = self._subject, self._subject.panel
        panel.require_mode("simplex")
        if not all(
            self._station.panel.sets_mode(each) and self._station.panel.reads_mode(each) for each in ARMED_MODES
        ):
            raise UntestableError(NO_KEYS)
        before = radio.state.mode or "train"
        other: Mode = "train" if before == "simplex" else "simplex"
        with panel.driver_acts(Happening.OTHER_ARMED_MODE.value):
            if not panel.try_mode(other):
                panel.note_a_refusal(tr("The driver changes to {name}", name=MODE_NAMES[other]))
            self._pace.glance()
            if not panel.try_mode(before) and not panel.is_still_in(before):
                radio.network.end()
                panel.enter(before)
        return nothing

    def _own_group_call(self) -> Undo:
        radio = self._subject
        if not self._station.panel.dials(number := f"50{radio.network.area}{DRIVERS_CALL.number}"):
            raise UntestableError(NO_KEYS)
        if not radio.panel.dial(number) and not radio.state.stopped:
            raise UntestableError(_NO_CALL)
        return self._call_from_the_radio()

    def _own_emergency_call(self) -> Undo:
        try:
            self._subject.part(Driver).raise_emergency_call()
        except UntestableError:
            if not (self._subject.state.stopped and self._duties.keys.emergency):
                raise
        return self._hang_up_on_its_own_call

    def _hang_up_on_its_own_call(self) -> None:
        """The driver ends it, as in service. The network does if he cannot."""
        panel, network = self._station.panel, self._subject.network
        if network.emergency_call_runs and panel.can_press(panel.keys.hang_up):
            self._subject.panel.press_hang_up()
            self._pace.glance()
        network.end()

    def _refused_emergency_call(self) -> Undo:
        """The network goes on refusing until the attempt ends."""
        self._refuse_the_radio(True)
        self._subject.part(Driver).try_an_emergency_call()
        return self._subject.power.switch_off  # the radio may go on trying, and nothing else is sure to end that

    def _refuse_the_radio(self, refuses: bool) -> None:
        with self._station.network.services() as network:
            network.refuses_the_radio = refuses
        self._is_refusing = refuses

    def _dialling_stop(self) -> Undo:
        """The standing rules judge what leaves the radio. The operator is asked for this in S14 only."""
        if not self._station.panel.dials(STOP_BROADCAST.number):
            raise UntestableError(NO_KEYS)
        self._subject.panel.dial(STOP_BROADCAST.number)
        return self._end_its_own_calls

    def _outgoing_call(self) -> Undo:
        self._subject.panel.call_ordinary_number()
        return self._call_from_the_radio()

    def _call_from_the_radio(self) -> Undo:
        radio = self._subject
        if not radio.state.stopped:
            self._require(lambda: radio.network.call_from_radio.look(None).holds, _NO_CALL)
        return self._end_its_own_calls

    def _incoming_call(self) -> Undo:
        started = self._pace.offer(_ANSWERED)
        try:
            if not started.first(Joined):
                self._subject.part(Driver).press_answer()
        finally:
            is_taken = self._subject.state.stopped or started.await_join(now() + self._timing.response_s)
            if not is_taken:
                self._pace.end(_ANSWERED)
        if not is_taken:
            raise UntestableError(NOT_TAKEN)
        return partial(self._pace.end, _ANSWERED)

    def _mode(self, mode: Mode) -> Undo:
        radio, panel = self._subject, self._subject.panel
        before = radio.state.mode or "train"
        if not radio.state.stopped:
            panel.enter(mode)
            return partial(panel.enter, before)
        panel.require_mode(mode)
        if not panel.try_mode(mode):
            name = MODE_NAMES[mode]
            panel.note_a_refusal(tr("The driver changes to {name}", name=name))
        return partial(panel.try_mode, before)

    def _require(self, came_about: Callable[[], bool], otherwise: Text) -> None:
        if not self._timeline.wait(came_about, now() + self._timing.response_s):
            raise UntestableError(otherwise)
