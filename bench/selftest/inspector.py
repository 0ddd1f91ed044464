"""Carries out one trial: an ordinary inspection of a virtual bench, in a process of its own."""

import os
import sys
from multiprocessing.connection import Connection
from pathlib import Path

import pytest

from bench.checks.subject_kind import subject_kinds
from bench.config.plans import USUAL_SUBJECT, subject_of
from bench.harness.collection import run_pytest
from bench.harness.fixtures import INSPECTION
from bench.harness.hooks import Runner
from bench.harness.start import start_run
from bench.radio.radio import Radio
from bench.run.request import Request, VirtualDevices
from bench.selftest.findings import Finding, Result, assess
from bench.selftest.trials import Trial
from bench.virtual.site import POLL_VARIABLE
from reports.errors import ExplainedError
from reports.results.verdict import Outcome
from reports.text import Text

# Many benches share the processor, and polling is much of what each costs.
_POLL_S = 0.02
_BRIEF_PULSES_POLL_S = 0.01  # a fault that one procedure must catch may last only 50 ms


class _OneProcedure:
    """A plugin that runs the trial's procedures alone."""

    def __init__(self, trial: Trial, runner: Runner) -> None:
        self._trial, self._runner = trial, runner

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        trial = self._trial
        wanted = {nodeid for nodeid, each in self._runner.cases.items() if trial.includes(each.spec.id, each.case)}
        items[:] = [each for each in items if each.nodeid in wanted]
        if not items:
            raise LookupError(f"{trial.procedure} has no case {trial.case!r}")


class _UpToTheFirstFail:
    """A plugin that skips what follows a failed case, and the search for its cause."""

    def __init__(self) -> None:
        self._failed = False

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        self._failed |= report.failed

    def pytest_runtest_setup(self, item: pytest.Item) -> None:
        if self._failed:
            pytest.skip("the fault has shown")
        if isinstance(subject := item.config.stash[INSPECTION].subject, Radio):
            subject.narrows = False


def carry_out(trial: Trial, archive: Path, answer: Connection) -> None:
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # the parent's standard output may have to be pure JSON
    is_brief = len(trial.procedure.split()) == 1 and trial.plan != "sequences"
    os.environ[POLL_VARIABLE] = str(_BRIEF_PULSES_POLL_S if is_brief else _POLL_S)
    try:
        answer.send(assess(trial, _inspect(trial, archive)))
    except (KeyboardInterrupt, BrokenPipeError):
        pass  # the parent was interrupted too
    except Exception as error:
        reason = error.text if isinstance(error, ExplainedError) else Text.verbatim(repr(error))
        answer.send(Finding(trial, Result.UNDECIDED, reason))


def _inspect(trial: Trial, archive: Path) -> Outcome:
    kind = subject_kinds()[subject_of([trial.plan]) or USUAL_SUBJECT]
    own = {option.name: option.in_a_trial for option in kind.options}
    needs_no_bench = kind.is_virtual(own)  # as a recorded line, which makes its own evidence
    request = Request(
        vehicle=None,
        inspector="stopbench selftest",
        fitment=trial.fitment,
        archive=archive,
        language="en",
        subject=kind.name,
        protocol=False,
        seed=trial.seed,
        plans=(trial.plan,),
        bench=None if needs_no_bench else VirtualDevices(tuple(trial.faults), trial.variant, trial.layout),
        options=own | {"faults": trial.faults, "variant": trial.variant} if needs_no_bench else {},
    )

    def session(runner: Runner) -> None:
        plugins: list[object] = [_OneProcedure(trial, runner)] if trial.procedure or trial.case else []
        if trial.kind == "fault":
            plugins.append(_UpToTheFirstFail())
        run_pytest(runner, plugins=plugins)

    result = start_run(request, session=session)
    if result is None:
        raise KeyboardInterrupt
    return result.outcome
