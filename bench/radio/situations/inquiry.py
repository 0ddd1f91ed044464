"""The `inquiry` fixture: runs a trial in its situation, narrows a failure to its cause, and tells the protocol."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from bench.checks.condition import Observation, SpoiltError, UntestableError
from bench.config.plans import catalogue
from bench.radio.findings import Cause, summed_up
from bench.radio.functions.part import RadioPart
from bench.radio.radio import Radio
from bench.radio.situations.narrowing import narrow
from bench.radio.situations.situation import Aspect, Situation, described, not_varied
from bench.radio.situations.stage import Stage
from drivers.errors import NoOperatorError, UnableError
from drivers.operator import Notice
from reports.results.record import Check, CheckVerdict, Note
from reports.text import Text, tr

Trial = Callable[[Situation], None]

_MOST_NARROWED = 3  # causes in one run
_SEEKING = tr("A check has failed. The bench now restarts the radio a few times to find the cause.")
_NOT_AGAIN = tr(
    "It did not happen again after a restart. It may be intermittent, or depend on the procedures before it."
)
_ALWAYS = tr("It happens without anything varied, too.")


@dataclass(frozen=True)
class _Tried:
    label: str  # the procedure and its case
    situation: Situation  # as it was made
    is_stop: bool
    checks: list[Check]


class Inquiry(RadioPart):
    def __init__(self, subject: Radio) -> None:
        super().__init__(subject)
        self._stage, self._findings = subject.part(Stage), subject.judge.findings
        self._tried: list[_Tried] = []
        self._tried_before = self._narrowed = 0
        self._is_varied = False

    @property
    def seed(self) -> int:
        return self._recorder.record.header.seed or 0

    @property
    def has_found_a_fault(self) -> bool:
        return bool(self._findings.causes) and not self._recorder.is_trying

    def run(self, situation: Situation, trial: Trial, is_stop: bool) -> bool:
        """False if the radio failed."""
        self._is_varied = True
        situation = self._avoiding_known_faults(self._stage.within_reach(situation))
        record, missed, causes = self._recorder.record, len(self._stage.missed), len(self._findings.causes)
        first, ended_by = len(record.entries), None
        try:
            self._run(situation, trial)
        except (UntestableError, UnableError, NoOperatorError) as error:
            ended_by = error
        checks = [each for each in record.entries[first:] if isinstance(each, Check)]
        made, passed = situation.without(*self._stage.missed[missed:]), not self._stage.has_failed
        if failures := [each for each in checks if each.verdict is CheckVerdict.FAIL]:
            self._sum_up(failures, made, trial, is_stop, self._findings.causes[causes:])
        elif ended_by is not None:
            raise ended_by
        step = self._recorder.step
        self._tried.append(_Tried(f"{step.procedure} {step.case}".strip(), made, is_stop, checks if passed else []))
        return passed

    def is_served(self, aspect: Aspect) -> bool:
        """An earlier STOP had this value and did not fail. If so, its outcome is recorded for this procedure too."""
        fitting = (
            each
            for each in self._tried
            if each.is_stop and each.checks and each.situation.having(aspect) == each.situation
        )
        if (tried := next(fitting, None)) is None:
            return False
        label, words = tried.label, aspect.words
        expected = tr("The radio does as it must on both calls: {words}", words=words)
        seen = tr("The STOP of {label} was such a one.", label=label)
        if untested := [each for each in tried.checks if each.verdict is CheckVerdict.NOT_TESTED]:
            raise UntestableError(seen + untested[0].observed)
        seen += tr("All its checks were met.")
        needs = tuple(sorted({need for each in tried.checks for need in each.needs}))
        self._recorder.check(
            "shared_stop", CheckVerdict.PASS, expected, Observation(True, seen), "network", needs=needs
        )
        return True

    def begin_attempt(self) -> None:
        if self._recorder.attempt > 1:
            del self._tried[self._tried_before :]
        self._tried_before = len(self._tried)

    def after_the_last_procedure(self) -> None:
        seed, lines = self.seed, []
        if self._is_varied:
            lines.append(tr("Drawn from the seed {seed}. --seed {seed} gives the same ones.", seed=seed))
            lines += [Text.verbatim(f"{each.label}:") + described(each.situation.aspects) for each in self._tried]
            self._recorder.write(Note(title=tr("Situations"), text=Text.verbatim("\n").joined(lines)))
        if missed := [each for each in dict.fromkeys(self._stage.missed) if each not in self._stage.made]:
            self._recorder.write(Note(title=tr("Not varied"), text=not_varied(missed)))

    def _run(self, situation: Situation, trial: Trial) -> None:
        self._findings.aspects = frozenset(situation.aspects)
        try:
            trial(situation)
            self._subject.guard()
        finally:
            self._findings.aspects = frozenset()

    def _avoiding_known_faults(self, situation: Situation) -> Situation:
        """So that the rest of the situation is still tested."""
        for cause in self._findings.causes:
            dealt = [each for each in situation.aspects if each in cause.aspects and each.name not in situation.fixed]
            if dealt and cause.aspects <= set(situation.aspects):
                situation = situation.without(dealt[0])
        return situation

    def _sum_up(
        self, failures: list[Check], situation: Situation, trial: Trial, is_stop: bool, causes: list[Cause]
    ) -> None:
        """One finding in place of the failures. What makes a case no STOP is never taken away from it."""
        varied = [each for each in situation.aspects if is_stop or each.name not in situation.fixed]
        finding = summed_up(failures, self._subject.judge.topic_of)
        seen, clauses = finding.observed, list(finding.clauses)
        needed: Sequence[Aspect] | None = None
        if varied and causes and self._may_narrow():
            needed = self._narrow(situation, varied, trial, causes[0].topic)
            seen += _NOT_AGAIN if needed is None else _only_with(needed) if needed else _ALWAYS
        for cause in causes:
            cause.aspects = frozenset(varied if needed is None else needed)
        if needed is not None and is_stop:
            cleared = self._cited([each for each in varied if each not in needed])
            clauses = ([each for each in clauses if each not in cleared] or clauses) + self._cited(needed)
        seen += tr("The whole situation: {words}.", words=described(situation.aspects))
        self._recorder.write(finding.model_copy(update={"observed": seen, "clauses": tuple(dict.fromkeys(clauses))}))

    def _cited(self, aspects: Sequence[Aspect]) -> list[str]:
        return list(catalogue().cite((clause for each in aspects for clause in each.clauses), self._recorder.fitment))

    def _may_narrow(self) -> bool:
        """Not where it would keep the operator at the bench for it."""
        station = self._station
        is_automatic = station.network.hears_the_radio and station.panel.reads("display") and not station.power.by_hand
        return self._subject.narrows and is_automatic and self._narrowed < _MOST_NARROWED

    def _narrow(self, situation: Situation, varied: list[Aspect], trial: Trial, topic: str) -> Sequence[Aspect] | None:
        def fails(some: Sequence[Aspect]) -> bool:
            self._subject.power.switch_off()
            self._findings.restarted()
            try:
                self._run(situation.without(*(each for each in varied if each not in some)), trial)
            except (SpoiltError, UntestableError, UnableError, NoOperatorError):
                self._stage.let_go(situation)
            return topic in self._findings.since_the_start

        self._narrowed += 1
        self._operator.put(Notice("radio.narrowing", _SEEKING))
        try:
            with self._recorder.trying():
                return narrow(varied, fails)
        finally:
            self._subject.state.doubt()


def _only_with(aspects: Sequence[Aspect]) -> Text:
    words = described(list(aspects))
    return tr("Further trials narrowed the cause to this: {words}.", words=words)
