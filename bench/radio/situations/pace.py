"""Gives the radio the time to answer each stimulus, and no more."""

from bench.radio.functions.part import RadioPart
from bench.radio.settling import last_change_at
from bench.radio.started_call import StartedCall
from drivers.gsmr.calls import Call
from drivers.gsmr.facts import Announced, Joined
from drivers.timeline import now
from reports.results.record import Check

_SHORTEST_GLANCE_S = 0.1


class Pace(RadioPart):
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

    def end(self, *calls: Call) -> None:
        """The last one first."""
        for place, call in enumerate(reversed(calls), start=1):
            self._subject.network.end(call, settle=place == len(calls))
