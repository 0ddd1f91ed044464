"""The pytest hooks that turn a session into an inspection."""

import inspect
from collections.abc import Generator
from pathlib import Path
from typing import Any, NoReturn

import pytest

from bench.collection import Collector, ProcedureCase
from bench.files.bench_file import BenchFile
from bench.files.plan_file import source_of
from bench.fixtures import INSPECTION
from bench.inspection import Inspection, Result
from bench.itinerary import announcements, arranged, operator_is_the_panel
from bench.judging.condition import UntestableError
from bench.own_procedures import (
    as_recorded,
    refuse_borrowed_ids,
    refuse_plain_tests,
    refuse_uncollected,
    refuse_unknown_clauses,
    sources_of,
    unloadable,
    why_not_started,
    with_own_ids,
)
from bench.plans import OWN_PLAN, home_plans, infer_plans, is_file, plans_folder, procedures_of, recorded_names
from bench.signals import Interruptions
from drivers.base import Context
from drivers.capabilities import AdjustablePower
from reports.errors import InputError
from reports.record import CheckVerdict, Step
from reports.text import Text
from reports.verdict import StepOutcome

_NOTHING_TO_RUN = Text(
    "This bench has nothing that the plan's where asks for, so no procedure is left.",
    "Pracoviště nemá nic z toho, co plán požaduje v údaji where, a nezbývá tak žádný postup.",
)
_LEFT_OUT = Text("Left out for want of an instrument", "Vynecháno, protože pracoviště nemá potřebný přístroj")


def _equipment(bench_file: BenchFile) -> set[str]:
    """What a plan's `where` can ask for."""
    drivers = bench_file.drivers
    lacking = {"rf"} if "rf" in drivers and drivers["rf"].commands.transmitter is None else set()
    return drivers.keys() - lacking | ({"supply"} if isinstance(drivers["power"], AdjustablePower) else set())


class Runner(Collector):
    def __init__(self, inspection: Inspection, plans: tuple[str, ...]) -> None:
        """With no plans, the collected procedures decide which one this is."""
        super().__init__()
        self._inspection, self._plans = inspection, plans
        self._procedures = procedures_of(plans, _equipment(inspection.bench_file))
        self.sources = sources_of(self._procedures)
        self._announcements: dict[ProcedureCase, Text] = {}
        self.result: Result | None = None
        self.refusal: InputError | None = None

    def pytest_configure(self, config: pytest.Config) -> None:
        config.stash[INSPECTION] = self._inspection
        config.args += [each for each in map(str, self.sources) if each not in config.args]

    def pytest_exception_interact(self, node: pytest.Item | pytest.Collector, call: pytest.CallInfo[Any]) -> None:
        if call.when == "collect" and call.excinfo and self.sources and not node.path.is_relative_to(plans_folder()):
            self._refuse(unloadable(node.path, call.excinfo.value))

    @pytest.hookimpl(wrapper=True)
    def pytest_make_collect_report(self, collector: pytest.Collector) -> Generator[None, Any, Any]:
        try:
            report = yield
            if report.passed and isinstance(collector, pytest.Module) and collector.path in self.sources:
                refuse_uncollected(collector.obj)
        except InputError as error:
            self._refuse(error)
        except SystemExit as error:
            self._refuse(unloadable(collector.path, error))
        return report

    @pytest.hookimpl(trylast=True)
    def pytest_collection_modifyitems(self, config: pytest.Config, items: list[pytest.Item]) -> None:
        try:
            self._settle_the_plan(items)
        except InputError as error:
            self._refuse(error)
        bench_file, planned = self._inspection.bench_file, self._planned()
        by_hand = self._inspection.request.subject == "radio" and operator_is_the_panel(bench_file)
        itinerary = arranged(list(planned.values()), by_hand)
        self._announcements = announcements(itinerary, bench_file.profile.timing) if by_hand else {}
        order = {nodeid: itinerary.index(case) for nodeid, case in planned.items()}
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
                self._refuse(error)
            interrupted = False
            try:
                chosen = (self.cases[each.nodeid] for each in session.items if each.nodeid in self.cases)
                self._inspection.open_bench(frozenset().union(*map(self._uses, chosen)))
                self._note_what_is_left_out()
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

    def pytest_runtest_makereport(self, item: pytest.Item, call: pytest.CallInfo[None]) -> None:
        """A procedure that is skipped by a mark, or whose fixture fails, gets its reason into the record."""
        case, inspection = self.cases.get(item.nodeid), self._inspection
        if case and case.own and call.when == "setup" and call.excinfo and not inspection.halted:
            reason = why_not_started(call.excinfo.value)

            def give_up() -> None:
                raise UntestableError(reason)

            inspection.run(case.step(inspection.request.fitment), frozenset(), give_up)

    @pytest.hookimpl(tryfirst=True)
    def pytest_pyfunc_call(self, pyfuncitem: pytest.Function) -> bool | None:
        if (case := self.cases.get(pyfuncitem.nodeid)) is None:
            return None
        if announcement := self._announcements.get(case):
            Context.of(self._inspection.bench_file.target).operator.notify(announcement.en, announcement.cs)
        outcome = self._inspection.run(
            case.step(self._inspection.request.fitment), self._uses(case), lambda: self._call(case, pyfuncitem)
        )
        self._tell_pytest(outcome)
        return True

    def _settle_the_plan(self, items: list[pytest.Item]) -> None:
        cases = self.cases.values()
        built_in = [case.spec.id for case in cases if not case.own]
        if self._plans:
            refuse_plain_tests([each for each in items if each.path in self.sources and each.nodeid not in self.cases])
            self._procedures = with_own_ids(self._procedures, cases)
            refuse_borrowed_ids(cases, home_plans().keys() & self._procedures)
            refuse_unknown_clauses(case for case in cases if case.source in self.sources)
            if not self._procedures:
                raise InputError(_NOTHING_TO_RUN)
        else:
            own, inspection = [case.spec.id for case in cases if case.own], self._inspection
            equipment, subject = _equipment(inspection.bench_file), inspection.request.subject
            self._plans, self._procedures = infer_plans(built_in, equipment, subject, own)
            refuse_borrowed_ids(cases, {*built_in, *(each for each in own if self._procedures.count(each) > 1)})

    def _refuse(self, error: InputError) -> NoReturn:
        self.refusal = error
        pytest.exit(error.text(self._inspection.request.language), returncode=2)

    def _uses(self, case: ProcedureCase) -> frozenset[str]:
        return case.uses.union(() if case.spec.own_start else self._inspection.subject._USES)

    def _planned(self) -> dict[str, ProcedureCase]:
        return {
            nodeid: case for each in self._procedures for nodeid, case in self.cases.items() if case.spec.id == each
        }

    def _open_record(self) -> None:
        inspection, planned = self._inspection, self._planned().values()
        timing = Context.of(inspection.bench_file.target).device.timing
        estimates = [(case.step(inspection.request.fitment), case.spec.estimate_s(timing)) for case in planned]
        steps = [step for step, _ in estimates]
        keys = [step.key for step in steps]
        if twice := next((key[0] for key in keys if keys.count(key) > 1), None):
            raise InputError(Text(f"Two procedures have the id {twice}.", f"Dva postupy mají označení {twice}."))
        uncollected = [each for each in self._procedures if all(step.procedure != each for step in steps)]
        steps += [Step(procedure=each, title=Text("(not selected)", "(nevybráno)"), clauses=()) for each in uncollected]
        files = [
            *(source_of(each) or Path(each) for each in self._plans if is_file(each)),
            *(case.source for case in planned if case.own and case.source),
        ]
        inspection.bench_file.settings.update(as_recorded(files))
        inspection.open_record(
            recorded_names(self._plans), steps, [seconds for _, seconds in estimates] + [0] * len(uncollected)
        )

    def _note_what_is_left_out(self) -> None:
        """Or a PASS of commissioning would read as one of the supply and the transmitter too."""
        plans, equipment = [each for each in self._plans if each != OWN_PLAN], _equipment(self._inspection.bench_file)
        held, possible = procedures_of(plans, equipment), procedures_of(plans, equipment | {"supply", "rf"})
        if left_out := [Path(each).name for each in possible if each not in held]:
            self._inspection.add_note(_LEFT_OUT, Text.verbatim(", ".join(left_out)))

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
