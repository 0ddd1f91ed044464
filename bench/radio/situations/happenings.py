"""Makes each happening come about, and gives the way to undo it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from bench.checks.condition import UntestableError
from bench.radio.functions.part import RadioPart
from bench.radio.radio import Radio
from bench.radio.rules.model import is_emergency
from bench.radio.settling import last_change_at
from bench.radio.situations.driver import NO_KEYS, Driver
from bench.radio.situations.values import Happening
from bench.radio.started_call import StartedCall
from drivers.gsmr.calls import EMERGENCY_CALL, STOP_BROADCAST, TEST_BROADCAST, Call, RunningCall, Service
from drivers.gsmr.facts import Announced, Joined
from drivers.gsmr.network import GSMR_CZ, GSMR_DE, OVERLAPPING_AREAS, PUBLIC_CZ, Plmn
from drivers.panel.operator import MODE_NAMES
from drivers.profiles.radio import Mode
from drivers.timeline import now
from reports.results.record import Check
from reports.text import Text, tr

Undo = Callable[[], object]

_DRIVERS_CALL = Call(Service.GROUP, "200", priority=2)
_DRIVERS_BROADCAST = Call(Service.BROADCAST, "200", priority=2)
_ANSWERED = Call(Service.POINT_TO_POINT, "1200", priority=3)
_RINGING = Call(Service.POINT_TO_POINT, "1300", priority=4)  # too low to be answered by itself
_NEXT_CELL = (0x1235, 0x4321)
_SHORTEST_GLANCE_S = 0.1
_NOT_TAKEN = tr("The radio did not take the call.")


def _nothing() -> None:
    pass


class Happenings(RadioPart):
    """What cannot be made raises UntestableError, UnableError or NoOperatorError."""

    def __init__(self, subject: Radio) -> None:
        super().__init__(subject)
        self._is_refusing = False

    def conclude(self) -> None:
        if self._is_refusing:
            self._refuse_the_radio(False)

    def begin(self, happening: Happening) -> Undo:
        driver, network, h = self._subject.part(Driver), self._subject.network, Happening
        ways: dict[Happening, Callable[[], Undo]] = {
            h.HANG_UP: partial(self._act, self._subject.panel.press_hang_up, _nothing),
            h.TALKING: partial(self._act, driver.start_talking, driver.let_go),
            h.DIGITS: partial(self._act, driver.type_digits, driver.clear_the_keypad),
            h.MENU: partial(self._act, driver.open_a_menu, driver.clear_the_keypad),
            h.ANSWER_KEY: partial(self._act, driver.press_answer, _nothing),
            h.SPEED_DIAL: self._speed_dial,
            h.TRAIN_NUMBER: partial(self._act, driver.register_the_train, partial(driver.register_the_train, False)),
            h.OWN_EMERGENCY_CALL: self._own_emergency_call,
            h.REFUSED_EMERGENCY_CALL: self._refused_emergency_call,
            h.OUTGOING_CALL: self._outgoing_call,
            h.INCOMING_CALL: self._incoming_call,
            h.RINGING: partial(self._calls, _RINGING),
            h.GROUP_CALL: self._group_call,
            h.BROADCAST: partial(self._calls, _DRIVERS_BROADCAST),
            h.ANOTHER_TALKS: self._another_talks,
            h.DIALLING_STOP: self._dialling_stop,
            h.EMERGENCY_CALL: partial(self._calls, EMERGENCY_CALL),
            h.STRAY_EMERGENCY_CALL: partial(self._stray_call, replace(EMERGENCY_CALL, area=OVERLAPPING_AREAS[0])),
            h.STOP_BROADCAST: partial(self._calls, STOP_BROADCAST),
            h.STRAY_BROADCAST: partial(self._stray_call, replace(STOP_BROADCAST, area=OVERLAPPING_AREAS[1])),
            h.TEST_BROADCAST: self._test_broadcast,
            h.TEST_CALL: partial(self._calls, EMERGENCY_CALL, TEST_BROADCAST),
            h.SECOND_STOP: partial(self._calls, EMERGENCY_CALL, STOP_BROADCAST),
            h.SHUNTING: partial(self._mode, "shunting"),
            h.TRS: partial(self._mode, "trs"),
            h.SIMPLEX: partial(self._mode, "simplex"),
            h.CELL_CHANGE: self._change_of_cell,
            h.NO_COVERAGE: partial(self._act, network.lose, partial(network.change_to, network.state.plmn or GSMR_CZ)),
            h.ABROAD: partial(self._network_of, GSMR_DE),
            h.PUBLIC_NETWORK: partial(self._network_of, PUBLIC_CZ),
            h.CALLS_IN_SHUNTING: partial(self._inhibited_calls, h.SHUNTING),
            h.CALLS_IN_TRS: partial(self._inhibited_calls, h.TRS),
            h.CALLS_IN_PUBLIC: partial(self._inhibited_calls, h.PUBLIC_NETWORK),
        }
        return ways[happening]()

    def glance(self) -> None:
        """Give the last change as long as this radio takes to brake. The standing rules go on watching after that."""
        checks = self._recorder.record.all(Check)
        measured_s = [each.value / 1000 for each in checks if each.reaction_time and each.value is not None]
        seconds = max(2 * max(measured_s, default=self._timing.reaction_s), self._timing.follow_up_s / 4)
        seconds = max(_SHORTEST_GLANCE_S, min(seconds, self._timing.reaction_s))
        self._timeline.wait_until(last_change_at(self._timeline) + seconds)
        self._subject.judge.uphold_the_rules()

    def offer(self, call: Call) -> StartedCall:
        """Deliver it whatever the SIM says, and return once the radio has joined it or has had a glance at it."""
        started = self._subject.network.start(call, past_sim_filter=True)
        self.await_the_news(started)
        return started

    def await_the_news(self, started: StartedCall) -> None:
        if started.running.call.is_group:
            self._timeline.wait(
                lambda: started.first(Announced) or started.first(Joined), now() + self._timing.settle_s
            )
        self.glance()

    def _act(self, act: Callable[[], object], undo: Undo) -> Undo:
        act()
        return undo

    def _calls(self, *calls: Call) -> Undo:
        network = self._subject.network
        here = [replace(call, area=network.area) for call in calls]
        for call in here:
            started = self.offer(call)
            if is_emergency(call) and network.state.mode == "train" and network.state.plmn == GSMR_CZ:
                started.await_join(now() + self._timing.response_s)
        return partial(self._end, *here)

    def _stray_call(self, call: Call) -> Undo:
        self.offer(call)
        return partial(self._end, call)

    def _test_broadcast(self) -> Undo:
        end = self._calls(TEST_BROADCAST)
        end()
        return _nothing

    def _another_talks(self) -> Undo:
        calls = [each for each in self._station.network.running_calls() if is_emergency(each.call)]

        def talk(talking: bool) -> None:
            for running in calls:
                self._subject.network.let_another_talk(running, talking)

        talk(True)
        return partial(talk, False)

    def _dialling_stop(self) -> Undo:
        """The standing rules judge what leaves the radio. The operator is asked for this in S14 only."""
        if not self._station.panel.dials(STOP_BROADCAST.number):
            raise UntestableError(NO_KEYS)
        self._subject.panel.dial(STOP_BROADCAST.number)
        return self._end_its_own_calls

    def _end(self, *calls: Call) -> None:
        for place, call in enumerate(reversed(calls), start=1):
            self._subject.network.end(call, settle=place == len(calls))

    def _calls_behind_299(self) -> list[RunningCall]:
        """A call that the radio has kept through its join is for the radio to end. It may yet go back to it."""
        running = self._station.network.running_calls()
        return running if any(is_emergency(each.call) for each in running) else []

    def _end_its_own_calls(self, spared: Sequence[RunningCall] = ()) -> None:
        """But for a 299 that the situation needs."""
        network = self._subject.network
        own = [each.call for each in self._station.network.running_calls() if each.from_radio and each not in spared]
        self._end(*(each for each in own if network.running(each) is None))

    def _speed_dial(self) -> Undo:
        panel, undo = self._subject.panel, partial(self._end_its_own_calls, self._calls_behind_299())
        for key in panel.speed_dial_keys:
            undo()
            panel.press_speed_dial(key)
            self.glance()
        return undo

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
            self.glance()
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

    def _outgoing_call(self) -> Undo:
        radio = self._subject
        radio.panel.call_ordinary_number()
        if not radio.state.stopped:
            self._require(lambda: radio.network.call_from_radio.look(None).holds, tr("No call left the radio."))
        return self._end_its_own_calls

    def _incoming_call(self) -> Undo:
        started = self.offer(_ANSWERED)
        try:
            if not started.first(Joined):
                self._subject.part(Driver).press_answer()
        finally:
            is_taken = self._subject.state.stopped or started.await_join(now() + self._timing.response_s)
            if not is_taken:
                self._end(_ANSWERED)
        if not is_taken:
            raise UntestableError(_NOT_TAKEN)
        return partial(self._end, _ANSWERED)

    def _group_call(self) -> Undo:
        started = self.offer(call := replace(_DRIVERS_CALL, area=self._subject.network.area))
        if not (self._subject.state.stopped or started.await_join(now() + self._timing.response_s)):
            self._end(call)
            raise UntestableError(_NOT_TAKEN)
        return partial(self._end, call)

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

    def _change_of_cell(self) -> Undo:
        network = self._subject.network
        back = partial(network.move_to, network.area, network.cell)
        network.move_to(network.area, _NEXT_CELL)
        return back

    def _network_of(self, plmn: Plmn) -> Undo:
        network = self._subject.network
        back = partial(network.change_to, network.state.plmn or GSMR_CZ)
        network.change_to(plmn)
        return back

    def _inhibited_calls(self, inhibition: Happening) -> Undo:
        leave, end = self.begin(inhibition), self._calls(EMERGENCY_CALL, STOP_BROADCAST)
        return lambda: (end(), leave())

    def _require(self, came_about: Callable[[], bool], otherwise: Text) -> None:
        if not self._timeline.wait(came_about, now() + self._timing.response_s):
            raise UntestableError(otherwise)
