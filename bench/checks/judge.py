"""The one way from a condition to a check in the record.

`check` never ends a procedure. `require` ends it unless the condition was seen to hold or does not apply, so a
NOT_TESTED ends it just as a FAIL does.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from bench.checks.condition import Condition, Observation, SpoiltError, UnmeasuredError, UntestableError
from bench.checks.recorder import Recorder
from drivers.errors import NoOperatorError, UnableError
from reports.results.record import Check, CheckVerdict
from reports.text import Text, tr

Finding = Observation | UntestableError

MET = (CheckVerdict.PASS, CheckVerdict.NOT_APPLICABLE)


@dataclass(frozen=True)
class Weighed:
    observation: Observation
    needs: tuple[str, ...]  # the proofs without which its verdict does not stand


class Judge:
    """A subject whose bench can mislead it overrides `weigh`."""

    def __init__(self, recorder: Recorder) -> None:
        self._recorder = recorder
        self._conditions: dict[tuple[float, str], Condition] = {}

    def check(self, *conditions: Condition, when: Text | None = None) -> bool:
        """Look at each, and record its verdict. True if all are met. `when` completes what is expected."""
        verdicts = self.record_all(((each, self.look(each)) for each in conditions), when)
        return all(each in MET for each in verdicts)

    def require(self, *conditions: Condition, quietly: bool = False) -> None:
        """As `check`, and the rest depends on each. `quietly` records no PASS, for what another procedure shows."""
        for condition in conditions:
            if self.record(condition, self.look(condition), quietly=quietly) not in MET:
                raise unmet(condition)

    def look(self, condition: Condition, window: int | None = None) -> Finding | SpoiltError:
        """What was seen, or why nothing could be. Nothing is recorded."""
        try:
            return condition.look(window)
        except (NoOperatorError, UnableError) as error:
            return UntestableError(error.text)
        except (UntestableError, SpoiltError) as error:
            return error

    def record_all(
        self, findings: Iterable[tuple[Condition, Finding | SpoiltError]], when: Text | None = None
    ) -> list[CheckVerdict]:
        """A spoilt check does not keep a breach beside it out of the record."""
        spoilt, verdicts = None, []
        for condition, finding in findings:
            try:
                verdicts.append(self.record(condition, finding, when))
            except SpoiltError as error:
                spoilt = spoilt or error
        if spoilt is not None:
            raise spoilt
        return verdicts

    def record(
        self,
        condition: Condition,
        finding: Finding | SpoiltError,
        when: Text | None = None,
        *,
        awaited: bool = False,
        quietly: bool = False,
    ) -> CheckVerdict:
        """A spoilt finding is recorded as NOT_TESTED and raised. `awaited`: the bench waited for it to come true."""
        expected = condition.expected + when if when else condition.expected
        try:
            if not isinstance(finding, Observation):
                raise finding
            weighed = self.weigh(condition, finding, awaited)
        except UntestableError as error:
            unmeasured = isinstance(error, UnmeasuredError)
            self._write(condition, error.verdict, expected, Observation(False, error.reason), unmeasured=unmeasured)
            return error.verdict
        except SpoiltError as error:
            self._write(condition, CheckVerdict.NOT_TESTED, expected, Observation(False, error.reason))
            raise
        seen = weighed.observation
        verdict = CheckVerdict.PASS if seen.holds else CheckVerdict.FAIL
        if not (quietly and seen.holds):
            self._write(condition, verdict, expected, seen, witness=condition.witness, needs=weighed.needs)
        return verdict

    def condition_of(self, check: Check) -> Condition | None:
        """None for a check that this judge did not record."""
        return self._conditions.get((check.at, check.name))

    def weigh(self, condition: Condition, observation: Observation, awaited: bool) -> Weighed:
        """The last word before a PASS or a FAIL. It may raise BenchError, SpoiltError or UntestableError instead."""
        return Weighed(observation, condition.needs if observation.holds else ())

    def _write(
        self, condition: Condition, verdict: CheckVerdict, expected: Text, seen: Observation, **more: Any
    ) -> None:
        clauses = (seen.forbidden_by, *condition.clauses) if seen.forbidden_by else condition.clauses
        check = self._recorder.check(
            condition.name, verdict, expected, seen, clauses=clauses, reaction_time=condition.is_reaction_time, **more
        )
        self._conditions[check.at, check.name] = condition


def unmet(condition: Condition) -> UntestableError:
    return UntestableError(tr("The rest depends on a step that was not met: {expected}.", expected=condition.expected))
