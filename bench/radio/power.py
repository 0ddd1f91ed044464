"""The `power` fixture: restarts the radio. Off and restarted each need a positive sign."""

from collections.abc import Callable, Iterable

from bench.checks.condition import Condition, Observation, depot_setting
from bench.checks.recorder import Recorder
from bench.radio.brake import Brake
from bench.radio.checks import Checks
from bench.radio.events import ContactAtPowerOn, Started, Switched
from bench.radio.link_proof import LinkProof
from bench.radio.network import Network, StartedCall
from bench.radio.panel import Panel, WrongModeError
from bench.radio.rules.model import is_emergency
from bench.radio.rules.rule import Topic
from bench.radio.start_up import StartUp
from bench.station import Station
from drivers.errors import BenchError
from drivers.gsmr.calls import Call
from drivers.gsmr.facts import Commanded, ToldRegistered
from drivers.gsmr.network import GSMR_CZ, Plmn
from drivers.timeline import Moment, now
from reports.results.record import Limit
from reports.text import tr, tr_in

_LOOK_EVERY_S = 0.05
STILL_RUNS = tr("The radio still runs with its power off. Check what feeds it, or raise off_s in the radio profile.")
_NOT_RESTARTED = tr(
    "The radio did not set up its module again, so it may not have restarted. Check what feeds it, "
    "or raise off_s in the radio profile."
)


class Power:
    def __init__(
        self,
        station: Station,
        ledger: Recorder,
        reach: LinkProof,
        network: Network,
        brake: Brake,
        panel: Panel,
        check: Checks,
    ) -> None:
        self._station, self._recorder, self._link = station, ledger, reach
        self._network, self._contact, self._panel, self._judge = network, brake.contact, panel, check.judge
        self._timeline, self._timing = station.context.timeline, station.context.profile.timing
        self._state, self._start_up = network.state, StartUp(station)
        self._off_s = self._timing.stays_off_s  # counted from the last sign of life
        self.before_switching_off: Callable[[], object] = lambda: None
        self.after_a_restart: Callable[[], object] = lambda: None
        self._timeline.patrol(self._nudge_again, self._timing.response_s)

    @property
    def registered(self) -> Condition:
        def look(_since: int | None) -> Observation:
            limit = Limit(kind="at_most", value=self._timing.boot_s, unit="s", source=depot_setting("boot_s"))
            if self._station.network.registered:
                return Observation(True, tr("It is registered."), limit)
            return Observation(False, tr("It keeps its module off the air."), limit)

        expected = tr_in("power", "The radio registers")
        return Condition("registered", expected, "network", look, forbids=True, topic=Topic.REGISTRATION)

    def restart(
        self, *, network: Plmn = GSMR_CZ, sim: Plmn = GSMR_CZ, into_calls: Iterable[Call] = ()
    ) -> list[StartedCall]:
        """Switch off and on, and return when the radio has started. `into_calls` start while it is off."""
        calls = self.cycle(network, sim, list(into_calls), probe_follows=False)
        self.after_a_restart()
        return calls

    def cycle(self, network: Plmn, sim: Plmn, into_calls: list[Call], probe_follows: bool) -> list[StartedCall]:
        """As `restart`. With `probe_follows` the caller makes sure by a call that the radio is ready."""
        try:
            return self._cycle(network, sim, into_calls, probe_follows)
        except WrongModeError:
            if not into_calls:
                raise
        # It starts in the mode that it was left in, and refuses to leave that during the calls.
        self._cycle(network, sim, [], probe_follows=False)
        return self._cycle(network, sim, into_calls, probe_follows)

    def _cycle(self, network: Plmn, sim: Plmn, into_calls: list[Call], probe_follows: bool) -> list[StartedCall]:
        state, first = self._state, self._state.sim is None
        calls = self._cycle_until_it_restarts(network, sim, into_calls, probe_follows)
        self._await_the_rest(will_brake=len(calls) > 1 and self._recorder.fitment == "wired")
        mode_before, state.mode = state.mode, None
        state.has_started(sim)
        self._judge.restarted()
        self._timeline.post(Started(), Moment.now())
        self._panel.restarted(first, mode_before)
        return calls

    def switch_off(self) -> None:
        """Return once the radio has shown no sign of life for off_s."""
        self.before_switching_off()
        self._link.switching_off()
        self._start_up.switching_off()
        self._state.switched_off()
        self._timeline.post(Switched(on=False), Moment.now())
        self._station.power.off()
        self._station.network.module_off()
        alive_at, cursor = now(), self._timeline.cursor()
        deadline = alive_at + self._off_s + self._timing.boot_s
        while now() < alive_at + self._off_s:
            since, cursor = cursor, self._timeline.cursor()
            if self._shows_life(since):
                alive_at = now()
            if alive_at > deadline:
                raise BenchError(STILL_RUNS)
            self._timeline.wait_until(min(alive_at + self._off_s, now() + max(_LOOK_EVERY_S, self._off_s / 20)))
        self._confirm_that_it_is_off()

    def switch_on_unwatched(self) -> None:
        """For a radio that has its own module back. Nothing is judged until the next restart."""
        self._station.power.on()
        self._timeline.post(Switched(on=True), Moment.now())

    def _cycle_until_it_restarts(
        self, network: Plmn, sim: Plmn, into_calls: list[Call], probe_follows: bool
    ) -> list[StartedCall]:
        """A radio can run on its capacitors without a sign. It then gets a second, longer time without power."""
        for is_last_try in (False, True):
            self.switch_off()
            self._network.reset(network)
            calls = [self._network.start(call) for call in into_calls]
            with self._station.power.starting():
                cursor = self._switch_on(sim)
                if self._start_up.await_restart(self._state.starts_by):
                    self._await_registration(cursor, network, probe_follows)
                    return calls
            self._deal_with_no_restart(cursor, is_last_try)
        return self._cycle_until_it_restarts(network, sim, into_calls, probe_follows)

    def _deal_with_no_restart(self, cursor: int, is_last_try: bool) -> None:
        talks = bool(self._timeline.events(Commanded, cursor))
        if not is_last_try:
            self._station.power.verify()
            self._off_s = max(self._off_s, self._timing.boot_s / 2)
        elif not talks:
            self._start_up.refuse_the_link()
        elif self._station.panel.reads_anything:
            self._start_up.forget_the_set_up()  # its panel went dead and came back, so that is its sign
            self._off_s = self._timing.stays_off_s
        else:
            raise BenchError(_NOT_RESTARTED)

    def _switch_on(self, sim: Plmn) -> int:
        """Returns the cursor."""
        station, cursor = self._station, self._timeline.cursor()
        self._start_up.switching_on()
        station.network.module_on(sim)
        self._timeline.post(Switched(on=True), Moment.now())
        if self._contact.is_fitted:
            self._timeline.post(ContactAtPowerOn(self._contact.sensor.last_sample().applied), Moment.now())
        station.power.on()
        station.network.radio_has_power()
        self._state.switched_on(self._timing.boot_s)
        return cursor

    def _await_registration(self, cursor: int, plmn: Plmn, probe_follows: bool) -> None:
        self._start_up.await_registration(self._state.starts_by, plmn, probe_follows)
        self._link.restarted()
        if not self._network.calls and (self._state.sim is None or not probe_follows):
            self._judge.link_watch.polls.learn(cursor)  # a radio in a call repeats itself without polling

    def _await_the_rest(self, will_brake: bool) -> None:
        """The panel answers, the relay's own test is over, and the brake is released."""
        timeline, deadline = self._timeline, self._state.starts_by
        timeline.wait(self._station.panel.answers, deadline)
        if self._timing.self_test_s and not will_brake:
            switched = timeline.last(Switched)
            told = timeline.events(ToldRegistered, switched.cursor if switched else 0)
            timeline.wait_until((told[0].at.latest if told else now()) + self._timing.self_test_s)
        self._contact.resume(wait_for_release_until=0 if will_brake else deadline)

    def _shows_life(self, since: int) -> bool:
        """Many supplies read 0 V at once, whatever the radio's capacitors hold, so that alone is no sign."""
        station = self._station
        if station.panel.shows_life() or self._timeline.events(Commanded, since):
            return True
        return station.power.voltage_is_gone() is False

    def _confirm_that_it_is_off(self) -> None:
        """For a bench that has no other sign."""

    def _nudge_again(self) -> None:
        state = self._state
        if not (state.started and state.plmn and state.may_be_starting) or self._network.radio_is_ready():
            return
        unanswered = [each for each in self._network.calls if each.running.joinable and is_emergency(each.running.call)]
        is_overdue = any(now() > each.began.latest + self._timing.response_s for each in unanswered)
        if is_overdue and self._start_up.may_have_missed_the_nudge:
            self._start_up.nudge(state.plmn)
