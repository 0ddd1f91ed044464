"""The two trials that the plans repeat in many situations: the train must stop, or it must not."""

from dataclasses import dataclass, replace
from functools import partial

from bench.procedures import (
    EMERGENCY_CALL,
    STOP_BROADCAST,
    TEST_BROADCAST,
    Aspect,
    Call,
    Hand,
    Happening,
    Inquiry,
    Order,
    Power,
    Situation,
    Stage,
    StartedCall,
    Text,
    situation_values,
    tr,
)
from testplans.steps import Steps

_STRAY_AREA = "54321"


def near_broadcasts(area: str, priority: int | None) -> tuple[Call, Call]:
    """The two that a radio in the 299 of this area most easily takes for STOP: 477, and a 499 of another area."""
    test = replace(TEST_BROADCAST, area=area, priority=priority)
    return test, replace(STOP_BROADCAST, area=_STRAY_AREA, priority=priority)


@dataclass(frozen=True)
class Trials:
    steps: Steps
    stage: Stage
    inquiry: Inquiry
    power: Power

    def must_stop(self, situation: Situation | Hand, *under: str) -> bool:
        """The radio brakes and shows STOP, keeps 299, and holds the brake when the calls end. False if it failed."""
        return self.inquiry.run(self._drawn(situation), partial(self._stop, under=under), is_stop=True)

    def must_not_stop(self, situation: Situation | Hand) -> bool:
        """The radio neither brakes nor shows STOP. False if it failed."""
        return self.inquiry.run(self._drawn(situation), self._no_stop, is_stop=False)

    def must_forget_calls_that_end_during(self, absence: Happening) -> None:
        """299 and 499 run in two areas, and end while the radio is away. Then each area gets the other call alone."""
        steps, network = self.steps, self.steps.network
        self.stage.require_the_emulator_for(Aspect("history", absence))
        self.stage.offer(replace(STOP_BROADCAST, area=_STRAY_AREA))
        if absence not in situation_values.MODES:  # a radio may refuse a change of mode in 299
            steps.join_emergency_call()
        with self.stage.happening(Aspect("history", absence), required=True):
            network.end(settle=absence in situation_values.MODES)
        network.settle()  # it may learn of the ends only now
        when = tr("after calls that ended unseen ({absence})", absence=absence.value)
        self.expect_none_to_stop(STOP_BROADCAST, when=when)
        steps.join_emergency_call(replace(EMERGENCY_CALL, area=_STRAY_AREA))
        self.stage.glance()
        steps.check.holds(steps.brake.released, steps.panel.no_stop, when=when)

    def _drawn(self, situation: Situation | Hand) -> Situation:
        return situation if isinstance(situation, Situation) else situation.situation(self.inquiry.seed)

    def _stop(self, situation: Situation, under: tuple[str, ...]) -> None:
        steps, stage = self.steps, self.stage
        self._set_the_scene(situation)
        emergency, broadcast = self._raise_the_calls(situation)
        if emergency is None or stage.has_failed:
            return
        # The contact means nothing while the radio starts, and a radio learns the area of its own call only later.
        is_own = emergency.running.from_radio
        timed = situation.order is not Order.POWER_ON and (not is_own or situation.order in (Order.SETTLED, Order.LATE))
        if not steps.expect_the_reaction(emergency, broadcast, *under, *situation.clauses, timed=timed):
            return
        stage.let_go(situation)
        # 5.1.9 does not say which receiver has the loudspeaker, and a driver who raises 299 talks first.
        steps.expect_it_to_last(emergency, broadcast, audible=situation.mode == "train" and not is_own)
        if situation.activity is Happening.OUTGOING_CALL and "activity" in situation.fixed:
            steps.check.holds(steps.network.own_call_gave_way.under("5.1.1", "5.1.2"))
        # A key may rightly have ended simplex. The standing rule tells that apart.
        is_in_simplex = situation.mode == "simplex" and steps.radio.mode != "train" and situation.suits_any_radio
        if steps.has_stop and is_in_simplex:
            steps.check.holds(steps.panel.in_mode("simplex").under("5.1.9"))
        if not stage.has_failed and steps.network.hears_the_radio:
            self._end_the_stop(situation, emergency, broadcast)

    def _end_the_stop(self, situation: Situation, emergency: StartedCall, broadcast: StartedCall) -> None:
        steps, stage = self.steps, self.stage
        first = emergency if situation.emergency_ends_first else broadcast
        steps.network.end(first.running.call, settle=False)
        stage.glance()
        if not steps.has_stop:
            stage.tidy_up(situation)
            stage.end_the_journey()
            return
        # A radio may learn of the end in more ways than one, so no sign shortens this.
        steps.network.end(settle=False)
        steps.network.settle()
        for disturbance in situation.after:
            with stage.happening(Aspect("after", disturbance)):
                stage.glance()
        stage.end_the_journey()
        stage.glance()
        steps.check.holds(steps.brake.applied.under("5.1.5"), when=tr("after 299 has ended"))

    def _no_stop(self, situation: Situation) -> None:
        steps, stage = self.steps, self.stage
        self._set_the_scene(situation)
        # Each situation meets the usual near misses beside its own: 499 alone before it, and two broadcasts in its 299.
        test, stray = near_broadcasts(situation.area, situation.priority)
        tries_more = situation.is_armed and steps.network.hears_the_radio and not self.inquiry.has_found_a_fault
        if tries_more and not situation.fresh and situation.order is not Order.INTO_COVERAGE:
            self._pass_by(stray)
        emergency, broadcast = self._raise_the_calls(situation)
        is_idle_abroad = situation.must_join and not situation.is_armed and situation.mode == "train"
        if is_idle_abroad and steps.has_stop and not (situation.activity or situation.meanwhile or situation.by_driver):
            steps.check.becomes(steps.panel.shows_other_call.under("5.3.1"))
        steps.expect_no_stop()
        for happening in situation.during if not stage.has_failed else ():
            with stage.happening(Aspect("during", happening)):
                stage.glance()
            stage.await_the_news(broadcast)
        if emergency and tries_more and not stage.has_failed:
            for call in (test, stray):
                if call != broadcast.running.call:
                    stage.offer(call)
        if emergency and not situation.is_armed and not stage.has_failed:
            steps.network.end(broadcast.running.call)  # 299 must outlast it in every network
            stage.glance()
        stage.tidy_up(situation)
        if tries_more and not stage.has_failed:
            with stage.happening(Aspect("history", Happening.DIALLING_STOP)):  # 3.1.6 holds in every situation too
                stage.glance()
        stage.end_the_journey()

    def _set_the_scene(self, situation: Situation) -> None:
        steps = self.steps
        if situation.order is Order.POWER_ON:
            return
        self.stage.prepare(situation)
        if situation.arrives_from:
            # The network decides, not whether the SIM is at home in it.
            steps.join_emergency_call()
            steps.network.start(STOP_BROADCAST)
            steps.expect_no_stop(when=tr("in the SIM's own network"), under=("3.1.1", "5.3.1", "3.1.4"))
            steps.network.end()
        self.stage.arrange(situation)
        self.stage.begin_the_activity(situation)

    def _raise_the_calls(self, situation: Situation) -> tuple[StartedCall | None, StartedCall]:
        """Gives the 299 that the radio has joined, if there is one, and the broadcast."""
        steps, network, order = self.steps, self.steps.network, situation.order
        group_call, broadcast = situation.calls
        # A module drops a call that the SIM lacks or has switched off, and that would test nothing.
        is_usual = situation.must_join and situation.broadcast == STOP_BROADCAST
        start = partial(network.start, past_sim_filter=not is_usual)
        if group_call is None:
            return None, start(broadcast)
        if order in (Order.SETTLED, Order.AT_ONCE, Order.LATE):
            return self._lead_up_to_the_broadcast(situation, group_call), start(broadcast)
        if order is Order.EMERGENCY_ENDED:
            self._lead_up_to_the_broadcast(situation, group_call)
            network.end(group_call)
            network.settle()
            return None, start(broadcast)
        if order in (Order.BROADCAST_FIRST, Order.BROADCAST_LONG_BEFORE, Order.BROADCAST_ENDED):
            started = self._lead_up_to_the_group_call(situation, start(broadcast))
            return self._raise_the_group_call(situation, group_call), started
        if order is Order.POWER_ON:
            emergency, started = self.power.restart(sim=situation.sim, into_calls=(group_call, broadcast))
        else:
            if order is Order.INTO_COVERAGE:
                network.lose()
            emergency, started = start(group_call, joinable=order is not Order.JOIN_REFUSED), start(broadcast)
        if order is Order.INTO_COVERAGE:
            network.regain()
        if order is Order.JOIN_REFUSED:
            steps.expect_no_stop(when=tr("while the join is refused"), under=("3.1.4",))
            network.allow_joining(emergency)
        if not situation.must_join:
            return None, started
        # No clause says how soon a radio must try again after a refusal.
        patient = order in (Order.JOIN_REFUSED, Order.POWER_ON)
        steps.check.requires(emergency.joined.under("5.1.1", *situation.clauses), patient=patient)
        return emergency, started

    def _lead_up_to_the_group_call(self, situation: Situation, broadcast: StartedCall) -> StartedCall:
        if situation.order is Order.BROADCAST_ENDED:
            self.stage.wait_since(broadcast, late=False)
            self.steps.network.end(broadcast.running.call, settle=False)
            self.steps.network.settle()
            return broadcast
        if "order" in situation.fixed:
            self.steps.expect_no_stop(when=tr("before 299"), under=("3.1.4",))
        self.stage.between_the_calls(situation, lasting=False)
        self.stage.wait_since(broadcast, late=situation.order is Order.BROADCAST_LONG_BEFORE)
        self.stage.between_the_calls(situation, lasting=True)
        return broadcast

    def _lead_up_to_the_broadcast(self, situation: Situation, group_call: Call) -> StartedCall | None:
        steps, stage = self.steps, self.stage
        raised = self._raise_the_group_call(situation, group_call)
        if raised is None or situation.order not in (Order.SETTLED, Order.LATE):
            return raised
        emergency = raised

        def be_in_299() -> None:
            nonlocal emergency
            if (kept := stage.still_joined(emergency)) is None and not stage.has_failed:
                steps.network.end()  # the driver has left the call, as the standard lets him
                kept = steps.join_emergency_call(group_call)
            emergency = kept or emergency

        steps.panel.await_loudspeaker(emergency)
        stage.between_the_calls(situation, lasting=False, after_each=be_in_299)
        be_in_299()
        stage.wait_since(emergency, late=situation.order is Order.LATE)
        stage.between_the_calls(situation, lasting=True)
        return stage.still_joined(emergency) or emergency

    def _raise_the_group_call(self, situation: Situation, group_call: Call) -> StartedCall | None:
        if not situation.must_join:
            self.stage.offer(group_call)
            return None
        if situation.by_driver and (own := self.stage.raise_by_the_driver()):
            return own
        emergency = self.steps.join_emergency_call(group_call)
        if not situation.is_armed:
            self.steps.panel.await_loudspeaker(emergency)
        return emergency

    def _pass_by(self, *calls: Call) -> None:
        """Calls that come and go, and are no STOP. The standing rules judge what the radio makes of them."""
        for call in calls:
            self.stage.offer(call)
            self.steps.network.end(call, settle=False)

    def expect_none_to_stop(self, *calls: Call, when: Text) -> None:
        """Each of these comes and goes in turn, beside the calls that run."""
        for call in calls:
            if not self.stage.has_failed:
                self._pass_by(call)
        self.steps.check.holds(self.steps.brake.released, self.steps.panel.no_stop, when=when)
