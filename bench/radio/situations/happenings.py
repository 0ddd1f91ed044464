"""Makes each happening come about, and gives the way to undo it."""

from dataclasses import replace
from functools import partial

from bench.checks.condition import UntestableError
from bench.radio.functions.part import RadioPart
from bench.radio.radio import Radio
from bench.radio.rules.model import is_emergency
from bench.radio.situations.driver_happenings import (
    DRIVERS_CALL,
    NOT_TAKEN,
    RINGING,
    DriverHappenings,
    Undo,
    Ways,
    nothing,
)
from bench.radio.situations.pace import Pace
from bench.radio.situations.values import Happening
from drivers.gsmr.calls import EMERGENCY_CALL, STOP_BROADCAST, TEST_BROADCAST, Call, Service
from drivers.gsmr.network import GSMR_CZ, GSMR_DE, OVERLAPPING_AREAS, PUBLIC_CZ, Plmn
from drivers.timeline import now

_DRIVERS_BROADCAST = Call(Service.BROADCAST, "200", priority=2)
_SHUNTING_EMERGENCY_CALL = Call(Service.GROUP, "599", priority=0)
_NEXT_CELL = (0x1235, 0x4321)


class Happenings(RadioPart):
    """What cannot be made raises UntestableError, UnableError or NoOperatorError."""

    def __init__(self, subject: Radio) -> None:
        super().__init__(subject)
        self._pace, self._by_the_driver = subject.part(Pace), subject.part(DriverHappenings)

    def begin(self, happening: Happening) -> Undo:
        h = Happening
        by_the_network: Ways = {
            h.SHUNTING_EMERGENCY_CALL: partial(self._calls, _SHUNTING_EMERGENCY_CALL),
            h.RINGING: partial(self._calls, RINGING),
            h.GROUP_CALL: self._group_call,
            h.BROADCAST: partial(self._calls, _DRIVERS_BROADCAST),
            h.ANOTHER_TALKS: self._another_talks,
            h.EMERGENCY_CALL: partial(self._calls, EMERGENCY_CALL),
            h.STRAY_EMERGENCY_CALL: partial(self._stray_call, replace(EMERGENCY_CALL, area=OVERLAPPING_AREAS[0])),
            h.STOP_BROADCAST: partial(self._calls, STOP_BROADCAST),
            h.STRAY_BROADCAST: partial(self._stray_call, replace(STOP_BROADCAST, area=OVERLAPPING_AREAS[1])),
            h.TEST_BROADCAST: self._test_broadcast,
            h.TEST_CALL: partial(self._calls, EMERGENCY_CALL, TEST_BROADCAST),
            h.SECOND_STOP: partial(self._calls, EMERGENCY_CALL, STOP_BROADCAST),
            h.CELL_CHANGE: self._change_of_cell,
            h.NO_COVERAGE: self._loss_of_coverage,
            h.ABROAD: partial(self._network_of, GSMR_DE),
            h.PUBLIC_NETWORK: partial(self._network_of, PUBLIC_CZ),
            h.CALLS_IN_SHUNTING: partial(self._inhibited_calls, h.SHUNTING),
            h.CALLS_IN_TRS: partial(self._inhibited_calls, h.TRS),
            h.CALLS_IN_PUBLIC: partial(self._inhibited_calls, h.PUBLIC_NETWORK),
        }
        return (by_the_network | self._by_the_driver.ways)[happening]()

    def _calls(self, *calls: Call) -> Undo:
        network = self._subject.network
        here = [replace(call, area=network.area) for call in calls]
        for call in here:
            started = self._pace.offer(call)
            if is_emergency(call) and network.state.mode == "train" and network.state.plmn == GSMR_CZ:
                started.await_join(now() + self._timing.response_s)
        return partial(self._pace.end, *here)

    def _stray_call(self, call: Call) -> Undo:
        self._pace.offer(call)
        return partial(self._pace.end, call)

    def _test_broadcast(self) -> Undo:
        end = self._calls(TEST_BROADCAST)
        end()
        return nothing

    def _another_talks(self) -> Undo:
        calls = [each for each in self._station.network.running_calls() if is_emergency(each.call)]

        def talk(talking: bool) -> None:
            for running in calls:
                self._subject.network.let_another_talk(running, talking)

        talk(True)
        return partial(talk, False)

    def _group_call(self) -> Undo:
        started = self._pace.offer(call := replace(DRIVERS_CALL, area=self._subject.network.area))
        if not (self._subject.state.stopped or started.await_join(now() + self._timing.response_s)):
            self._pace.end(call)
            raise UntestableError(NOT_TAKEN)
        return partial(self._pace.end, call)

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

    def _loss_of_coverage(self) -> Undo:
        network = self._subject.network
        back = partial(network.change_to, network.state.plmn or GSMR_CZ)
        network.lose()
        return back
