"""The `network` fixture: calls and networks as stimuli, and what the radio does with them."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from bench.checks.condition import Condition, Observation, UntestableError
from bench.radio.conditions import STOP_NOT_DIALLED
from bench.radio.events import (
    CallEnding,
    CallStarting,
    CellChanging,
    NetworkChanging,
    PanelRead,
    Started,
    TalkerChanging,
)
from bench.radio.giving_way import own_call_gave_way
from bench.radio.link_proof import LinkProof, first_answered_call
from bench.radio.rules.model import is_emergency, is_stop_broadcast
from bench.radio.settling import CALLS_LISTED, GROUP_CALLS_LISTED, NETWORK_READ, REGISTRATION_READ, Settling
from bench.radio.started_call import StartedCall as StartedCall
from bench.radio.state import RadioState
from bench.radio.stimulus_doubts import StimulusDoubts
from bench.radio.words import dials_stop
from drivers.base import Context
from drivers.capabilities import CallEnded, CallRaised, NetworkCapability
from drivers.gsmr.calls import EMERGENCY_CALL, HOME_AREA, Call, RunningCall
from drivers.gsmr.facts import Announced, Dialled, Joined
from drivers.gsmr.network import GSMR_CZ, Plmn
from drivers.timeline import Moment, now
from reports.text import tr

_WITNESS = "network"


class Network:
    def __init__(
        self, driver: NetworkCapability, context: Context, reach: LinkProof, state: RadioState | None = None
    ) -> None:
        self._driver, self._link = driver, reach
        self._timeline, self._timing = context.timeline, context.profile.timing
        self._settling = Settling(context)
        self._dialling_judged = self._switched_on = 0  # cursors
        self._place: tuple[str, tuple[int, int] | None] = (HOME_AREA, None)  # the area and the cell
        self.state = state or RadioState()
        self.doubts = StimulusDoubts()
        self.calls: list[StartedCall] = []

    def start(self, call: Call, *, past_sim_filter: bool = False, joinable: bool = True) -> StartedCall:
        """A module drops calls to groups that the SIM lacks or has switched off, unless `past_sim_filter`."""
        return self._start(RunningCall(call, past_sim_filter, joinable))

    def offer(self, call: Call, *, past_sim_filter: bool = False) -> StartedCall:
        """Start a call that the radio may join or ignore, and give it the time to."""
        started = self.start(call, past_sim_filter=past_sim_filter)
        started.await_join(now() + self._timing.settle_s)
        return started

    def probe(self) -> StartedCall:
        """Start a 299 that only shows whether the radio is listening. A finding will say so."""
        return self._start(RunningCall(replace(EMERGENCY_CALL, area=self.area)), is_probe=True)

    @property
    def hears_the_radio(self) -> bool:
        """It is the module emulator, and so sees what the radio joins and dials."""
        return self._driver.hears_the_radio

    @property
    def has_stop_button(self) -> bool:
        """It is the manufacturer's fixture, which raises both calls with one button and ends them together."""
        return False

    @property
    def combines_calls(self) -> bool:
        """A call can be started while another runs."""
        return True

    def press_stop_button(self) -> tuple[StartedCall, StartedCall]:
        """Returns 299 and 499."""
        raise UntestableError(tr("This bench has no STOP button."))

    def allow_joining(self, call: StartedCall) -> None:
        self._driver.allow_joining(call.running)

    def end(self, call: Call | None = None, *, settle: bool = True) -> None:
        """End this call, or all of them, and give the radio the time to notice."""
        alive = self._driver.running_calls()
        ending = [each for each in alive[::-1] if call in (None, each.call)]
        hung_up = [each.running for each in self.calls if each.running.from_radio and each.running not in alive]
        self.calls = [each for each in self.calls if each.running not in ending + hung_up]
        if not ending:
            return
        self._link.stimulate()
        reading = self._timeline.last(PanelRead) if self.hears_the_radio and self.state.is_watched else None
        for running in ending:
            self._timeline.post(CallEnding(running), Moment.now())
            self._driver.end(running)
            self._timeline.post(CallEnded(running), Moment.now())
            self._settling.note_the_end(running.call)
        if settle:
            listed = GROUP_CALLS_LISTED if any(each.call.is_group for each in ending) else CALLS_LISTED
            self._settling.until_asked(listed, or_silent=bool(reading and reading.fact.loudspeaker))

    def change_to(self, plmn: Plmn) -> None:
        if plmn == self.state.plmn:
            return
        if plmn == GSMR_CZ:
            self.let_stop_be_forgotten()
        self._move(plmn)
        self._settling.until_asked(NETWORK_READ)

    def lose(self) -> None:
        self._move(None)
        self._settling.until_asked(REGISTRATION_READ)

    def regain(self) -> None:
        """Come back into GSM-R CZ. It returns at once, because calls may be running there."""
        self._move(GSMR_CZ)

    def move_to(self, area: str = HOME_AREA, cell: tuple[int, int] | None = None) -> None:
        """Into a cell of this group call area, with this location area code and cell id. Calls go on."""
        if (area, cell) == self._place:
            return
        if cell != self.cell:
            self._timeline.post(CellChanging(), Moment.now())
        with self._driver.services() as network:
            network.cell_areas, network.cell = tuple(dict.fromkeys((area, *network.cell_areas))), cell
        self._place = area, cell

    @property
    def area(self) -> str:
        return self._place[0]

    @property
    def cell(self) -> tuple[int, int] | None:
        return self._place[1]

    def settle(self) -> None:
        self._settling.in_full()

    def let_stop_be_forgotten(self) -> None:
        """Before STOP is armed again: a radio that still counted the calls that have just ended would brake."""
        if not self.state.stopped:
            self._settling.until_no_stop_is_left(each.running.call for each in self.calls)

    def clear_the_way_for(self, call: Call) -> None:
        """Before this call starts: a radio that still counted the other half of a STOP would brake."""
        if self.state.could_stop_wrongly:
            self._settling.until_no_stop_is_left([call])

    def running(self, call: Call) -> StartedCall | None:
        return next((each for each in self.calls if each.running.call == call), None)

    def stop_complete(self, emergency: StartedCall, broadcast: StartedCall) -> Moment:
        """When 299 was joined and 499 announced, on the wire.

        A radio that takes plain RING learns of 499 only by asking. If it does not ask within settle_s, the delay is
        its own, and counts from the start of the call.
        """
        joined = emergency.first(Joined)
        if joined is None:
            raise UntestableError(tr("The radio has not joined 299."))
        offered = Moment.last_of(joined, broadcast.began)
        announced = self._timeline.wait(lambda: broadcast.first(Announced), offered.latest + self._timing.settle_s)
        return Moment.last_of(joined, announced) if announced else offered

    @property
    def call_from_radio(self) -> Condition:
        def look(_since: int | None) -> Observation:
            for running in self._driver.running_calls():
                if running.from_radio:
                    return Observation(True, tr("It called {number}.", number=running.call.number))
            return Observation(False, tr("No call left the radio."))

        return Condition("ordinary_call", tr("A call to an ordinary number is set up"), _WITNESS, look)

    @property
    def own_call_gave_way(self) -> Condition:
        return own_call_gave_way(self._driver, self._timeline)

    @property
    def no_call_to_stop(self) -> Condition:
        def look(_since: int | None) -> Observation:
            since, self._dialling_judged = self._dialling_judged, self._timeline.cursor()
            for event in self._timeline.events(Dialled, max(since, self._switched_on), self._dialling_judged):
                if dials_stop(dialled := event.fact.dial_string):
                    return Observation(False, tr("It sent ATD{dialled}.", dialled=dialled))
            return Observation(True, tr("None did."))

        return replace(STOP_NOT_DIALLED, look=look)

    # The rest serves the bench, and no procedure needs it.

    @property
    def last_news(self) -> float:
        """When the radio last learnt of a running call, or joined one."""
        moments = [each.first(kind) for each in self.calls for kind in (Announced, Joined)]
        return max((each.latest for each in moments if each), default=0.0)

    @property
    def emergency_call_runs(self) -> bool:
        return any(is_emergency(each.call) for each in self._driver.running_calls())

    def radio_is_ready(self) -> bool:
        """It has answered a call since it was switched on."""
        if not self.state.ready and (joined := first_answered_call(self._timeline, self._switched_on)):
            self.state.has_joined(joined.cursor)
            started = self._timeline.last(Started)
            since = started.cursor if started and started.cursor > self._switched_on else joined.cursor
            began = [each.at for each in self._timeline.events(CallStarting, since, joined.cursor)]
            waited_s = joined.at.latest - began[-1].latest if began else 0
            self.state.slow_to_join |= self.hears_the_radio and waited_s > self._timing.settle_s
        return self.state.ready

    def let_another_talk(self, running: RunningCall, talking: bool) -> None:
        self._timeline.post(TalkerChanging(), Moment.now())
        with self._driver.services():
            running.uplink_busy = talking

    def adopt(self, running: RunningCall, since: int) -> StartedCall:
        """Follow a call from this cursor on: one that the radio raised itself, or has come back into."""
        started = self._about_to_start(running)
        started.cursor = since
        started.began = started.first(Joined) or started.began
        self.calls = [each for each in self.calls if each.running is not running]
        return self._has_started(started)

    def catch_up(self) -> None:
        """Return once all that the network has answered so far is on the timeline."""
        self._driver.running_calls()
        self.radio_is_ready()

    def reset(self, plmn: Plmn) -> None:
        """With the radio off there is nobody to wait for."""
        for running in self._driver.running_calls():
            self._timeline.post(CallEnding(running), Moment.now())
        self._driver.end_all()
        self._driver.change_to(plmn)
        self._timeline.post(NetworkChanging(plmn), Moment.now())
        self.calls, self.state.plmn, self._switched_on = [], plmn, self._timeline.cursor()
        self._settling.forget()
        self.move_to()

    def _start(self, running: RunningCall, is_probe: bool = False) -> StartedCall:
        call = running.call
        if is_emergency(call) or is_stop_broadcast(call):
            self.clear_the_way_for(call)
        if self.hears_the_radio and call.is_group:
            with self._driver.services() as network:  # areas overlap, so one cell can announce calls of any
                network.cell_areas = tuple(dict.fromkeys((*network.cell_areas, call.area)))
        started = self._about_to_start(running)
        with self._starting(running, is_probe=is_probe):
            self._driver.start(running)
        return self._has_started(started)

    @contextmanager
    def _starting(self, *calls: RunningCall, is_probe: bool = False) -> Iterator[None]:
        self._link.stimulate()
        for running in calls:
            self._timeline.post(CallStarting(running, is_probe), Moment.now())
        try:
            yield
        except Exception:
            for running in calls:
                self._timeline.post(CallEnding(running), Moment.now())
            raise

    def _about_to_start(self, running: RunningCall) -> StartedCall:
        return StartedCall(running, self._timeline)

    def _has_started(self, started: StartedCall) -> StartedCall:
        self.calls.append(started)
        self._timeline.post(CallRaised(started.running), started.began)
        return started

    def _move(self, plmn: Plmn | None) -> None:
        self._link.stimulate()
        if plmn is not None and self.state.plmn is None:
            # What the radio knew of these calls, and did with them, went with the coverage.
            for each in self.calls:
                each.cursor = self._timeline.cursor()
        if self.hears_the_radio:  # any other network refuses to move
            self._timeline.post(NetworkChanging(plmn), Moment.now())
        if plmn is None:
            self._driver.lose()
        else:
            self._driver.change_to(plmn)
        self.state.plmn, running = plmn, self._driver.running_calls()
        for each in [each for each in self.calls if each.running not in running]:  # they stay behind at a border
            self._timeline.post(CallEnding(each.running), Moment.now())
            self._timeline.post(CallEnded(each.running), Moment.now())
            self.calls.remove(each)
