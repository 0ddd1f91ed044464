"""What the outcome of a trial says about the bench."""

from dataclasses import dataclass
from enum import StrEnum

from bench.selftest.trials import Trial
from reports.results.record import Check, CheckVerdict
from reports.results.verdict import NOT_FINISHED, Outcome, RunVerdict
from reports.text import Text, tr


class Result(StrEnum):
    CAUGHT = "caught"
    PASSED = "passed"
    NOTICED = "noticed"
    MISSED = "missed"
    FALSE_ALARM = "false alarm"
    UNDECIDED = "undecided"  # the virtual bench or this computer gave out

    @property
    def is_right(self) -> bool:
        return self in (Result.CAUGHT, Result.PASSED, Result.NOTICED)


@dataclass(frozen=True)
class Finding:
    trial: Trial
    result: Result
    seen: Text
    check: Check | None = None  # the one that decided
    verdict: RunVerdict | None = None


def assess(trial: Trial, outcome: Outcome) -> Finding:
    result, check = {"fault": _faulty, "correct": _correct, "bench": _broken}[trial.kind](trial, outcome)
    if check is None:
        return Finding(trial, result, tr("No check failed."), None, outcome.verdict)
    seen = tr("{label}: {value}", label=check.expected, value=check.observed)
    return Finding(trial, result, seen, check, outcome.verdict)


def _faulty(trial: Trial, outcome: Outcome) -> tuple[Result, Check | None]:
    failed = outcome.checks(CheckVerdict.FAIL)
    if errors := outcome.checks(CheckVerdict.ERROR):
        return Result.UNDECIDED, errors[0]
    for check in failed:
        is_under_its_clause = not {trial.clause, *trial.other_clauses}.isdisjoint(check.clauses)
        if is_under_its_clause and (not trial.procedure or check.procedure in trial.procedure.split()):
            return Result.CAUGHT, check
    if failed:
        return Result.MISSED, failed[0]  # for the wrong reason
    untested = [each for each in outcome.checks(CheckVerdict.NOT_TESTED) if each.name != NOT_FINISHED]
    # A procedure that runs alone may never move the contact. What it saw is then unproven, but it saw no fault.
    if doubts := [each for each in untested if not each.needs]:
        return Result.UNDECIDED, doubts[0]
    return Result.UNDECIDED if outcome.verdict is RunVerdict.ABORTED else Result.MISSED, None


def _correct(trial: Trial, outcome: Outcome) -> tuple[Result, Check | None]:
    if outcome.verdict is RunVerdict.PASS or (trial.case and _has_passed_its_part(trial, outcome)):
        return Result.PASSED, None
    if failed := outcome.checks(CheckVerdict.FAIL):
        return Result.FALSE_ALARM, failed[0]
    return Result.UNDECIDED, next(iter(_without_verdict(outcome)), None)


def _has_passed_its_part(trial: Trial, outcome: Outcome) -> bool:
    verdicts = {each.verdict for each in outcome.steps if trial.includes(*each.step.key)}
    return outcome.verdict is RunVerdict.INCOMPLETE and verdicts == {CheckVerdict.PASS}


def _broken(_trial: Trial, outcome: Outcome) -> tuple[Result, Check | None]:
    """The radio is correct, so it must not fail. Nor may the bench pass it without having seen the trouble."""
    if failed := outcome.checks(CheckVerdict.FAIL):
        return Result.FALSE_ALARM, failed[0]
    if outcome.verdict is RunVerdict.ABORTED:
        return Result.UNDECIDED, None
    repeated = [each for step in outcome.steps for each in step.superseded if each.verdict is CheckVerdict.NOT_TESTED]
    noticed = next(iter(_without_verdict(outcome) + repeated), None)
    return Result.NOTICED if noticed else Result.MISSED, noticed


def _without_verdict(outcome: Outcome) -> list[Check]:
    return outcome.checks(CheckVerdict.ERROR) + outcome.checks(CheckVerdict.NOT_TESTED)
