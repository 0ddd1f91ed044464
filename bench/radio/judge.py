"""Decides what a look at the radio is worth: whether the bench explains it, and whether it is a known fault."""

from collections.abc import Hashable
from dataclasses import replace

from bench.checks.condition import Condition, Observation, SpoiltError, UntestableError
from bench.checks.judge import Finding, Judge, Weighed
from bench.checks.recorder import Recorder
from bench.radio.contact import BrakeContact
from bench.radio.events import PanelRead
from bench.radio.findings import Cause, Findings, summed_up
from bench.radio.link_proof import LinkProof
from bench.radio.network import Network
from bench.radio.panel_watch import PanelWatch
from bench.radio.poll_monitor import LinkWatch
from bench.radio.rules.model import Model
from bench.radio.rules.reader import RuleReader
from bench.radio.rules.rule import Breach, Topic
from bench.radio.words import says_stop
from drivers.base import Context
from drivers.capabilities import PowerCapability
from drivers.errors import SilentRadioError
from drivers.timeline import now
from reports.results.record import Check, CheckVerdict, Hint
from reports.text import Text, tr

_AT_ALL_TIMES = tr("(a standing rule)")


class RadioJudge(Judge):
    def __init__(
        self,
        context: Context,
        recorder: Recorder,
        link: LinkProof,
        network: Network,
        supply: PowerCapability,
        contact: BrakeContact | None = None,
        panel: PanelWatch | None = None,
    ) -> None:
        super().__init__(recorder)
        self._timeline, self._profile, self._state = context.timeline, context.profile, network.state
        self._link, self._network, self._supply = link, network, supply
        self._contact, self._panel = contact, panel
        self.link_watch = LinkWatch(context, recorder, network.state)
        self.findings = Findings()
        self.failures = 0  # with those that were only a known fault again
        bounce_s = contact.sensor.bounce_s if contact and contact.is_fitted else None
        model = Model(context.profile.timing, recorder.fitment != "no-stop", network.hears_the_radio)
        self._rules = RuleReader(context.timeline, model, context.profile.texts, bounce_s)
        self._breach: Breach | None = None  # the one that is being recorded
        self._attempt_began = now()
        self._told: set[tuple[str, tuple[str, str]]] = set()

    def look(self, condition: Condition, window: int | None = None) -> Finding | SpoiltError:
        if condition.is_stop:
            self._state.expect_stop()
        try:
            return super().look(condition, window)
        except SilentRadioError:
            # A radio that starts in stages may fall silent again between two of them.
            if not (self._panel and self._state.may_be_starting and self._panel.await_an_answer()):
                raise
            return super().look(condition, window)

    def begin_attempt(self) -> None:
        self._attempt_began = now()
        self.link_watch.start_afresh()

    def restarted(self) -> None:
        self.findings.restarted()
        self.link_watch.start_afresh()

    def catch_up(self) -> None:
        """Bring the model, and what the bench knows of the radio, up to now."""
        if not self._state.started:
            return
        time, contact = now(), self._contact
        if contact is not None and contact.is_fitted:
            contact.await_sample(time)
        self._network.catch_up()
        self._rules.catch_up(time)
        if self._rules.model.stop_was_possible:
            self._state.expect_stop()

    def uphold_the_rules(self, at_the_end: bool = False) -> bool:
        """Record the breaches of the standing rules so far. All but forbidden acts wait for the end of the step."""
        failures = self.failures
        if at_the_end and self._panel is not None:
            self._panel.read()
        self.catch_up()
        for breach in self._rules.take_breaches(only_acts=not at_the_end) if self._state.started else ():
            if not self.findings.since_the_start and self._counts(breach):
                self._record_breach(breach)
        if at_the_end and self._contact is not None and self._state.started:
            self._contact.skip_to(self._timeline.cursor())
        return self.failures == failures

    def _counts(self, breach: Breach) -> bool:
        """What a radio left undone in a spoilt attempt may be the bench's fault. The repeat will show."""
        is_from_a_spoilt_attempt = self._recorder.attempt > 1 and breach.at < self._attempt_began
        return breach.at < self._state.doubted_at and (breach.is_an_act or not is_from_a_spoilt_attempt)

    def sum_up(self) -> None:
        """A STOP that is wrong or missing fails on the brake and on the display. That is one finding."""
        if not self.findings.causes:
            return
        step, checks = self._recorder.step.key, self._recorder.record.all(Check)
        failures = [
            each for each in checks if (each.procedure, each.case) == step and each.verdict is CheckVerdict.FAIL
        ]
        topics = set(map(self.topic_of, failures))
        if {Topic.BRAKE, Topic.STOP_TEXT} <= topics and not any(each.sums_up for each in failures):
            self._recorder.write(summed_up(failures, self.topic_of))

    def topic_of(self, check: Check) -> str:
        condition = self.condition_of(check)
        return "" if condition is None else condition.topic

    def brake_is_applied(self) -> bool:
        contact = self._contact
        return contact is not None and contact.is_fitted and contact.sensor.last_sample().applied

    def looks_stopped(self) -> bool:
        """The brake is applied, or the display says STOP."""
        reading = self._timeline.last(PanelRead)
        shows_stop = reading is not None and says_stop(reading.fact.display or "", self._profile.texts)
        return shows_stop or self.brake_is_applied()

    def weigh(self, condition: Condition, observation: Observation, awaited: bool) -> Weighed:
        self._timeline.raise_if_failed()
        if condition.standalone:
            return Weighed(observation, ())
        rests_on_silence = not is_breach(condition, observation) and not (awaited and observation.holds)
        if rests_on_silence and (spoilt := self._spoilt(condition, observation)):
            self._state.doubt()  # what it made of that is unknown, so it is restarted
            raise spoilt
        if not observation.holds:
            return self._weigh_a_failure(condition, observation, rests_on_silence)
        if awaited:
            return Weighed(observation, condition.needs)
        heard = self._link.working_link() if self._state.stopped else self._link.live_radio()
        return Weighed(observation, condition.needs + heard + self._network.doubts.needs())

    def _spoilt(self, condition: Condition, observation: Observation) -> SpoiltError | None:
        if spoilt := self.link_watch.stall() or self._network.doubts.lapse(condition):
            return spoilt
        return self.link_watch.loose_cable() if observation.holds else None

    def _weigh_a_failure(self, condition: Condition, observation: Observation, rests_on_silence: bool) -> Weighed:
        self._supply.verify()  # a radio without power fails everything
        self._network.doubts.doubt(condition)
        if condition.topic == Topic.BRAKE and self._contact is not None:
            self._contact.sensor.verify()
        self.failures += 1
        if rests_on_silence:
            observation = self.link_watch.with_cable_hint(observation)
            self._link.stimulate()  # a radio that has lost its module may rightly give up a call
        if condition.topic:
            observation = self._with_its_cause(condition, observation)
        return Weighed(observation, self._link.working_link())

    def _with_its_cause(self, condition: Condition, observation: Observation) -> Observation:
        """Raises UntestableError if the cause has its finding already."""
        self.catch_up()
        breach = self._breach or next(iter(self._rules.take_breaches(condition.topic)), None)
        if breach is not None and not breach.is_omission:
            observation = replace(observation, seen=observation.seen + breach.circumstances)
        manners, findings = self._manners(condition, breach), self.findings
        if self._recorder.is_trying:
            findings.since_the_start[condition.topic] = Cause(condition.topic, manners[0], findings.aspects, "")
            return observation
        known = findings.known(condition.topic, manners)
        procedure = self._recorder.step.procedure
        findings.since_the_start[condition.topic] = known or findings.add(condition.topic, manners[0], procedure)
        if known is None:
            return observation
        self._state.doubt()
        raise UntestableError(observation.seen + known.again_in(procedure))

    def _manners(self, condition: Condition, breach: Breach | None) -> list[Hashable]:
        """A pulse is known by what it follows, and anything that lasts by the row of the transition table."""
        if condition.topic == Topic.MODE:
            return [condition.expected]
        if breach is not None and breach.triggers and self._is_a_pulse(breach):
            return [*breach.triggers]
        situations = breach.situations if breach else (self._rules.model.situation.name,)
        return [(each, condition.forbids) for each in situations]

    def _is_a_pulse(self, breach: Breach) -> bool:
        return bool(breach.edge and self._contact and self._contact.way_back(breach.edge))

    def _record_breach(self, breach: Breach) -> None:
        condition, is_a_pulse = breach.condition, self._is_a_pulse(breach)
        observation = condition.look(None)
        if breach.edge is not None and self._contact is not None:
            observation = Observation(False, self._contact.describe(breach.edge))
            self._contact.skip_the_pulse(breach.edge)
        known = self.findings.known(condition.topic, self._manners(condition, breach))
        if known and (is_a_pulse or breach.by_a_probe) and not self._recorder.is_trying:
            self._mention(known, observation.seen + breach.circumstances)  # the procedure's own checks are untouched
            if not is_a_pulse:
                self.findings.since_the_start[condition.topic] = known
                self._state.doubt()
            return
        self._breach = breach
        try:
            verdict = self.record(condition, observation, _AT_ALL_TIMES)
        finally:
            self._breach = None
        if verdict is not CheckVerdict.FAIL:
            self._state.doubt()

    def _mention(self, cause: Cause, seen: Text) -> None:
        if (told := (cause.topic, self._recorder.step.key)) not in self._told:
            self._told.add(told)
            procedure = self._recorder.step.procedure
            self._recorder.write(Hint(text=Text.verbatim(f"{procedure}:") + seen + cause.again_in(procedure)))


def is_breach(condition: Condition, finding: Finding | SpoiltError) -> bool:
    """Something that the radio did, which no stall of the bench explains."""
    return isinstance(finding, Observation) and not finding.holds and (condition.forbids or bool(finding.forbidden_by))
