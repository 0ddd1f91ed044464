"""The `stage` fixture: puts the radio into a situation, and knows what this bench could not make."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import TypeVar

from bench.checks.condition import Condition, UntestableError
from bench.radio.functions.part import RadioPart
from bench.radio.radio import Radio
from bench.radio.situations.driver import Driver
from bench.radio.situations.driver_happenings import Undo
from bench.radio.situations.happenings import Happenings
from bench.radio.situations.pace import Pace
from bench.radio.situations.situation import Aspect, Situation, not_varied
from bench.radio.situations.values import KEYS, LASTING, MODES, STARTS, Happening, Order
from bench.radio.started_call import StartedCall
from drivers.errors import NoOperatorError, UnableError
from drivers.gsmr.calls import EMERGENCY_CALL, STOP_BROADCAST, Call, Service
from drivers.gsmr.facts import Joined, Left
from drivers.gsmr.network import GSMR_CZ
from drivers.timeline import now
from reports.results.record import CheckVerdict

T = TypeVar("T")

_SHORTEST_LEAD_S = 0.5  # a radio may take calls that are closer together for one event
_CANNOT = (UntestableError, UnableError, NoOperatorError)


class Stage(RadioPart):
    def __init__(self, subject: Radio) -> None:
        super().__init__(subject)
        self._happenings, self._driver = subject.part(Happenings), subject.part(Driver)
        self._pace, self._panel, self._state = subject.part(Pace), subject.panel, subject.state
        self._end_the_stray_call: Undo | None = None
        self._deregister: Undo | None = None
        self.made: set[Aspect] = set()  # in this run
        self.missed: list[Aspect] = []  # each time that one could not be made

    @property
    def has_failed(self) -> bool:
        """Nothing more is to be learnt from the radio before a restart."""
        return self._state.suspect

    def within_reach(self, situation: Situation) -> Situation:
        """The manufacturer's fixture and an RF tester make nothing but what the procedure itself asks for."""
        if self._subject.network.hears_the_radio:
            return situation
        beyond = [
            each for each in situation.aspects if each.name not in situation.fixed and each.value is not Order.AT_ONCE
        ]
        self.missed += beyond
        return situation.without(*beyond)

    def require_the_emulator_for(self, aspect: Aspect) -> None:
        """For a case that only adds a situation to its procedure. Another bench lists it as not varied."""
        if not self._subject.network.hears_the_radio:
            self.missed.append(aspect)
            raise UntestableError(not_varied([aspect]), CheckVerdict.NOT_APPLICABLE)

    def prepare(self, situation: Situation) -> None:
        """Start the radio if need be, and give it the situation's past."""
        radio, sim = self._subject, situation.sim
        keeps_running = self._state.is_watched and not self._state.stopped and self._state.sim == sim
        if situation.fresh and self._state.ready and keeps_running:
            radio.power.switch_off()
        for start in (each for each in situation.history if each in STARTS):
            radio.power.restart(sim=sim, into_calls=[EMERGENCY_CALL if start is STARTS[0] else STOP_BROADCAST])
            self.glance()
            self.made.add(Aspect("history", start))
        if situation.arrives_from and not self._state.stopped and self._state.sim == sim:
            radio.power.switch_off()
        network = situation.arrives_from or (GSMR_CZ if situation.history else situation.network)
        goes_straight = "mode" in situation.fixed and not situation.history
        self._panel.require_mode(situation.mode if "mode" in situation.fixed else "train")
        is_fresh = situation.fresh
        if is_fresh and self._state.slow_to_join and not situation.suits_any_radio:
            is_fresh = False  # it might act on a key long after it was pressed
            self.missed.append(Aspect("fresh", True))
        radio.prepare(network=network, mode=situation.mode if goes_straight else "train", sim=sim, probe=not is_fresh)

    def arrange(self, situation: Situation) -> None:
        """From `prepare` to the moment before the first call."""
        self._subject.network.change_to(GSMR_CZ if situation.history else situation.network)
        if self._subject.network.hears_the_radio:
            self._subject.network.move_to(situation.area)
        self._deregister = None
        for happening in (each for each in situation.history if each not in STARTS):
            aspect = Aspect("history", happening)
            if happening is Happening.TRAIN_NUMBER and situation.is_armed:  # a train keeps it for its whole journey
                self._deregister = self._make(aspect, partial(self._happenings.begin, happening))
                self.glance()
                continue
            with self.happening(aspect):
                self.glance()
        if situation.cell:
            self._subject.network.move_to(situation.area, situation.cell)
        self._subject.network.change_to(situation.network)
        if "mode" in situation.fixed:
            self._panel.enter(situation.mode)
        elif situation.mode != "train" and not self._make(
            Aspect("mode", situation.mode), partial(self._enter, situation)
        ):
            self._panel.enter("train")

    def begin_the_activity(self, situation: Situation) -> None:
        if situation.listens:
            self._make(Aspect("listens", True), partial(self._happenings.begin, Happening.BROADCAST))
        if situation.activity is None:
            return
        begin = partial(self._happenings.begin, situation.activity)
        if "activity" in situation.fixed:
            begin()
            self._await_the_loudspeaker(now() + self._timing.settle_s)
        elif self._make(Aspect("activity", situation.activity), begin):
            self.glance()

    def raise_by_the_driver(self) -> StartedCall | None:
        """None where this bench has no way to."""
        return self._make(Aspect("by_driver", True), self._driver.raise_emergency_call)

    def between_the_calls(
        self, situation: Situation, lasting: bool, after_each: Callable[[], object] = lambda: None
    ) -> None:
        """Make what passes, or else what lasts."""
        for happening in (each for each in situation.meanwhile if (each in LASTING) == lasting):
            aspect = Aspect("meanwhile", happening)
            if self.has_failed:
                return
            if lasting:
                undo = self._make(aspect, partial(self._happenings.begin, happening))
                if happening is Happening.STRAY_BROADCAST:
                    self._end_the_stray_call = undo
            else:
                with self.happening(aspect):
                    self.glance()
            self.glance()
            after_each()

    def still_joined(self, emergency: StartedCall) -> StartedCall | None:
        """The 299 that the radio is in or has come back into. None if the driver has left it, or it has ended."""
        if (current := self._subject.network.running(emergency.running.call)) is None:
            return None
        if not current.first(Left):
            return current
        last = self._timeline.last(Left)
        again = self._subject.network.adopt(current.running, last.cursor + 1 if last else 0)
        return again if again.await_join(now() + self._timing.response_s) else None

    def wait_since(self, call: StartedCall, late: bool) -> None:
        """For late_s from when the radio joined it, or else from its start. Unless `late`, until it has settled."""
        began = (call.first(Joined) or call.began).latest
        if late:
            self._timeline.wait_until(began + self._timing.late_broadcast_s)
        elif not self._subject.network.hears_the_radio:
            self._timeline.wait_until(began + self._timing.settle_s)
        elif call.running.call.service is Service.BROADCAST:
            self.await_the_news(call)
            self._timeline.wait_until(began + min(self._timing.settle_s, _SHORTEST_LEAD_S))
        else:
            self._await_the_loudspeaker(began + self._timing.settle_s)

    def let_go(self, situation: Situation) -> None:
        """The driver stops talking and a stray 499 ends. The radio gets its time to put both right on its panel."""
        self._driver.let_go()
        end, self._end_the_stray_call = self._end_the_stray_call, None
        if end is not None and Happening.STRAY_BROADCAST in situation.meanwhile:
            end()
            self._subject.network.settle()
        self._await_the_sound(situation)

    def tidy_up(self, situation: Situation) -> None:
        """After calls that were no STOP."""
        self._driver.let_go()
        self._end_the_stray_call = None
        if self._subject.network.emergency_call_runs:
            self._await_the_sound(situation)
        self._subject.network.end()
        with suppress(*_CANNOT):
            self._driver.clear_the_keypad()

    def end_the_journey(self) -> None:
        """Deregister the train number that `arrange` has left registered."""
        deregister, self._deregister = self._deregister, None
        if deregister is not None:
            with suppress(*_CANNOT):
                deregister()

    @contextmanager
    def happening(self, aspect: Aspect, required: bool = False) -> Iterator[bool]:
        """Gives False if this bench cannot make it. A `required` one ends the procedure then."""
        begin = partial(self._happenings.begin, aspect.value)
        undo = begin() if required else self._make(aspect, begin)
        yield undo is not None
        if undo is not None:
            with suppress(*_CANNOT):
                undo()

    @contextmanager
    def happenings(self, some: Sequence[Happening], role: str = "after") -> Iterator[bool]:
        """All at once. Gives False if there are none, or if this bench cannot make one. After STOP it has to."""
        with ExitStack() as stack:
            made = [stack.enter_context(self.happening(Aspect(role, each), required=role == "after")) for each in some]
            yield bool(made) and all(made)

    def talk_in_stop(self) -> Condition | None:
        """The driver holds PTT. Gives the condition that he is heard, or None where nothing demands that."""
        return self._driver.talk_in_stop()

    def try_the_hang_up_key(self) -> None:
        """In an ordinary call. A radio may refuse it in STOP, so a wrong name in the profile shows only here."""
        if self._station.panel.can_press(self._station.panel.keys.hang_up):
            self._panel.press_hang_up()
            self.glance()

    def offer(self, call: Call) -> StartedCall:
        """Deliver a call whatever the SIM says, and give the radio the time that it takes to brake."""
        return self._pace.offer(call)

    def await_the_news(self, call: StartedCall) -> None:
        """After a loss of coverage the radio has to hear of a running call anew. It then gets a glance at it."""
        self._pace.await_the_news(call)

    def glance(self) -> None:
        self._pace.glance()

    def is_automatic(self, happening: Happening) -> bool:
        """The network makes it, or the bench works this radio's keys itself."""
        panel = self._station.panel
        if happening in MODES:
            return panel.sets_mode(MODES[happening])
        if happening is Happening.TALKING:
            return self._driver.works_the_ptt
        return happening not in KEYS or panel.can_press(panel.keys.hang_up)

    def can_dial(self, number: str) -> bool:
        """The bench itself can. Forms that only the operator could type are listed as not varied."""
        return self._dials(Aspect("dialled", number))

    def can_dial_at_any_time(self, number: str) -> bool:
        """The operator is asked for a number only once, on an idle radio in train mode."""
        return self._dials(Aspect("dialled_at_any_time", number))

    def _await_the_loudspeaker(self, deadline: float) -> None:
        """It shows that the radio has settled into a call. Where no instrument reads it, the whole time passes."""
        panel = self._station.panel
        if self._timeline.wait(lambda: panel.reads("loudspeaker") and panel.loudspeaker_on(), deadline):
            self._timeline.wait_until(min(deadline, now() + self._timing.follow_up_s))

    def _await_the_sound(self, situation: Situation) -> None:
        """For longer than the radio may take after PTT, so that the standing rule sees a sound that stays off."""
        if Happening.TALKING in situation.meanwhile and self._station.panel.reads("loudspeaker"):
            self._timeline.wait(self._station.panel.loudspeaker_on, now() + 2 * self._timing.response_s)

    def _dials(self, aspect: Aspect) -> bool:
        if not (can := self._station.panel.dials(aspect.value)):
            self.missed.append(aspect)
        return can

    def _enter(self, situation: Situation) -> bool:
        self._panel.enter(situation.mode)
        return True

    def _make(self, aspect: Aspect, make: Callable[[], T]) -> T | None:
        if self.missed.count(aspect) >= 2 and aspect not in self.made:  # each try costs its time-out
            self.missed.append(aspect)
            return None
        try:
            made = make()
        except _CANNOT as error:
            self.missed.append(aspect)
            if isinstance(error, UntestableError) and error.verdict is CheckVerdict.NOT_APPLICABLE:
                self.made.add(aspect)  # the radio has no such thing, so nothing was left out
            return None
        self.made.add(aspect)
        return made
