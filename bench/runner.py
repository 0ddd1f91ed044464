"""The pytest hooks that turn a session into an inspection."""

import inspect
from collections.abc import Generator

import pytest

from bench.collection import Collector, ProcedureCase
from bench.fixtures import INSPECTION
from bench.inspection import Inspection, Result
from bench.judging.condition import UntestableError
from bench.plans import infer_plans, procedures_of
from bench.signals import Interruptions
from reports.errors import InputError
from reports.record import CheckVerdict, Step
from reports.text import Text
from reports.verdict import StepOutcome


class Runner(Collector):
    def __init__(self, inspection: Inspection, plans: tuple[str, ...]) -> None:
        """With no plans, the collected procedures decide which one this is."""
        super().__init__()
        self._inspection, self._plans = inspection, plans
        self._procedures = procedures_of(plans, inspection.bench_file.drivers)
        self.result: Result | None = None
        self.refusal: InputError | None = None

    def pytest_configure(self, config: pytest.Config) -> None:
        config.stash[INSPECTION] = self._inspection

    @pytest.hookimpl(trylast=True)
    def pytest_collection_modifyitems(self, config: pytest.Config, items: list[pytest.Item]) -> None:
        if not self._plans:
            inspection, collected = self._inspection, (case.spec.id for case in self.cases.values())
            self._plans, self._procedures = infer_plans(
                collected, inspection.bench_file.drivers, inspection.request.subject
            )
        order = {nodeid: place for place, nodeid in enumerate(self._planned())}
        config.hook.pytest_deselected(items=[each for each in items if each.nodeid in self.cases.keys() - order.keys()])
        others = [each for each in items if each.nodeid not in self.cases]
        chosen = {each.nodeid: each for each in items if each.nodeid in order}
        items[:] = sorted(chosen.values(), key=lambda each: order[each.nodeid]) + others

    @pytest.hookimpl(wrapper=True)
    def pytest_runtestloop(self, session: pytest.Session) -> Generator[None, object, object]:
        if self.errors or not self.cases or session.config.option.collectonly:
            return (yield)
        with Interruptions() as interruptions:
            try:
                self._open_record()
            except InputError as error:
                self.refusal = error
                pytest.exit(error.text(self._inspection.request.language), returncode=2)
            interrupted = False
            try:
                chosen = (self.cases[each.nodeid] for each in session.items if each.nodeid in self.cases)
                self._inspection.open_bench(frozenset().union(*map(self._uses, chosen)))
                ran = yield
                self._inspection.after_the_last_procedure()
                return ran
            except (KeyboardInterrupt, pytest.exit.Exception):
                interrupted = True
                raise
            finally:
                interruptions.disarm()
                self.result = self._inspection.finish(interrupted)

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_setup(self, item: pytest.Item) -> None:
        if item.nodeid in self.cases and self._inspection.halted:
            pytest.skip("the run has ended")

    @pytest.hookimpl(tryfirst=True)
    def pytest_pyfunc_call(self, pyfuncitem: pytest.Function) -> bool | None:
        if (case := self.cases.get(pyfuncitem.nodeid)) is None:
            return None
        outcome = self._inspection.run(
            case.step(self._inspection.request.fitment), self._uses(case), lambda: self._call(case, pyfuncitem)
        )
        self._tell_pytest(outcome)
        return True

    def _uses(self, case: ProcedureCase) -> frozenset[str]:
        return case.uses.union(() if case.spec.own_start else self._inspection.subject._USES)

    def _planned(self) -> dict[str, ProcedureCase]:
        return {
            nodeid: case for each in self._procedures for nodeid, case in self.cases.items() if case.spec.id == each
        }

    def _open_record(self) -> None:
        inspection, planned = self._inspection, self._planned().values()
        estimates = [
            (case.step(inspection.request.fitment), case.spec.estimate_s(inspection.bench_file.profile.timing))
            for case in planned
        ]
        steps = [step for step, _ in estimates]
        keys = [step.key for step in steps]
        if twice := next((key[0] for key in keys if keys.count(key) > 1), None):
            raise InputError(Text(f"Two procedures have the id {twice}.", f"Dva postupy mají označení {twice}."))
        uncollected = [each for each in self._procedures if all(step.procedure != each for step in steps)]
        steps += [Step(procedure=each, title=Text("(not selected)", "(nevybráno)"), clauses=()) for each in uncollected]
        inspection.open_record(self._plans, steps, [seconds for _, seconds in estimates] + [0] * len(uncollected))

    def _call(self, case: ProcedureCase, item: pytest.Function) -> None:
        if not case.spec.own_start:
            self._inspection.subject.prepare()
        try:
            item.obj(**{name: item.funcargs[name] for name in inspect.signature(item.obj).parameters})
        except pytest.skip.Exception as skipped:
            raise UntestableError(Text.verbatim(str(skipped))) from skipped
        except (pytest.fail.Exception, SystemExit) as failed:
            raise AssertionError(repr(failed)) from failed

    def _tell_pytest(self, outcome: StepOutcome) -> None:
        language = self._inspection.request.language
        reasons = "\n".join(
            f"{check.expected(language)}: {check.observed(language)}"
            for check in outcome.checks
            if check.verdict is outcome.verdict
        )
        if outcome.verdict in (CheckVerdict.FAIL, CheckVerdict.ERROR):
            pytest.fail(f"{outcome.verdict}: {reasons}", pytrace=False)
        if outcome.verdict is not CheckVerdict.PASS:
            pytest.skip(f"{outcome.verdict}: {reasons}")
