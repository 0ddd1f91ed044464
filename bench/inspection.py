"""One run, from opening the journal to writing the protocol."""

import traceback
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from importlib.metadata import version
from pathlib import Path

from bench.files.bench_file import BenchFile
from bench.files.problems import text_of
from bench.judging.condition import Observation, SpoiltError, UnfitError, UntestableError
from bench.judging.ledger import Ledger
from bench.judging.radio import Radio
from bench.judging.subject import Subject
from bench.judging.terminal import Terminal
from bench.progress import Progress
from bench.request import Request
from bench.station import Station
from drivers.errors import BenchError, NoOperatorError, UnableError
from drivers.operator import Operator
from reports.archive import new_run_id, protocol_path, record_path
from reports.errors import InputError, RecordError
from reports.journal import Journal, read_record
from reports.protocol import write_protocol
from reports.record import SENSOR_PROOF, CheckVerdict, Header, Record, Step, StepEnd
from reports.text import Text
from reports.verdict import BENCH_STEP, Outcome, RunVerdict, StepOutcome, judge, judge_steps

_ATTEMPTS = 3
_BENCH_WORKS = Text("The bench works", "Pracoviště funguje")
_CARRIED_OUT = Text("The procedure can be carried out", "Postup lze provést")


@dataclass(frozen=True)
class Result:
    record: Record
    outcome: Outcome
    record_path: Path
    protocol: Path | None
    problem: Text | None  # why the record or the protocol is not whole


class Inspection:
    def __init__(self, request: Request, bench_file: BenchFile, operator: Operator, progress: Progress) -> None:
        self.request, self.bench_file, self._progress = request, bench_file, progress
        self._station = Station(bench_file, operator, request.fitment, request.subject)
        self._problem: Text | None = None
        self.halted = False

    def open_record(self, plans: tuple[str, ...], steps: Sequence[Step], estimates_s: Sequence[float]) -> None:
        request, options = self.request, self.bench_file.options
        self._station.claim()
        started = datetime.now().astimezone()
        header = Header(
            id=new_run_id(started),
            started=started,
            stopbench=version("stopbench"),
            language=request.language,
            vehicle=request.vehicle,
            terminal=request.terminal,
            inspector=request.inspector,
            fitment=request.fitment,
            simulated=options.simulated,
            bench=options.name,
            depot=options.depot,
            radio_model=self.bench_file.profile.model,
            plans=plans,
            steps=tuple(steps),
            settings=self.bench_file.settings,
        )
        try:
            self._journal = Journal(record_path(request.archive.absolute(), header.id), header)
        except RecordError as error:
            raise InputError(error.text) from error
        self._ledger = Ledger(self._journal, self._station.context.timeline, self._progress.hint)
        self.subject: Subject = (Terminal if request.subject == "terminal" else Radio)(self._station, self._ledger)
        self._progress.begin(header, estimates_s)

    def open_bench(self, uses: frozenset[str]) -> None:
        self._attempt(lambda: self._station.open(uses, self._journal.path.parent))
        self._attempt(lambda: self._ledger.write(*self._station.instruments()))

    def run(self, step: Step, uses: frozenset[str], body: Callable[[], object]) -> StepOutcome:
        def begin() -> None:
            self.subject._begin_attempt()
            body()

        self._progress.step_began(step)
        ledger = self._ledger
        ledger.step, self.subject._in_use = step, uses
        for attempt in range(1, _ATTEMPTS + 1):
            ledger.attempt = attempt
            spoilt = self._attempt(begin)
            if not self.halted:
                spoilt = self._attempt(self.subject._conclude) or spoilt
            if spoilt is None or self.halted:
                break
            if attempt < _ATTEMPTS:
                self._progress.hint(spoilt.reason + Text("Repeating the procedure.", "Postup se opakuje."))
            elif spoilt.bench_at_fault:
                self._bench_broke(spoilt.reason + _THIRD_GAP)
        self._attempt(lambda: ledger.write(StepEnd(procedure=step.procedure, case=step.case, attempt=ledger.attempt)))
        ledger.step, ledger.attempt = BENCH_STEP, 1
        to_come = frozenset() if self.halted else self.subject._proofs_to_come
        outcomes = judge_steps(self._journal.record, assumed=to_come | {SENSOR_PROOF})
        outcome = next(each for each in outcomes if each.step == step)
        self._progress.step_ended(outcome)
        return outcome

    def after_the_last_procedure(self) -> None:
        if not self.halted:
            self._attempt(self.subject._after_the_last_procedure)

    def finish(self, interrupted: bool) -> Result:
        """Calls ended, outputs released, links closed, record sealed, in that order."""
        with suppress(BenchError, RecordError):
            self.subject._leave()
        for error in self._station.close():
            self._bench_broke(text_of(error) + Text("Switch the radio off by hand.", "Vypněte radiostanici ručně."))
        self._progress.end()
        path, language = self._journal.path, self.request.language
        record, protocol = self._journal.record, None
        try:
            self._ledger.write()
            self._journal.seal(interrupted)
            record = read_record(path)
            write_protocol(record, pdf := protocol_path(path, record.header.id, language), language)
            protocol = pdf
        except RecordError as error:
            self._problem = self._problem or error.text
        outcome = judge(record)
        if self._problem is not None and outcome.verdict is not RunVerdict.FAIL and not interrupted:
            outcome = Outcome(RunVerdict.ERROR, outcome.steps)  # what is not on disk is no PASS
        return Result(record, outcome, path, protocol, self._problem)

    def _attempt(self, action: Callable[[], object]) -> SpoiltError | None:
        """Turn whatever ends an action early into the record."""
        try:
            action()
        except SpoiltError as error:
            return error
        except UntestableError as error:
            self._note("procedure", error.verdict, _CARRIED_OUT, error.reason)
        except (NoOperatorError, UnableError) as error:
            self._note("procedure", CheckVerdict.NOT_TESTED, _CARRIED_OUT, text_of(error))
        except UnfitError:
            self.halted = True
            self._note("procedure", CheckVerdict.NOT_TESTED, _CARRIED_OUT, _UNFIT)
        except BenchError as error:
            self._bench_broke(text_of(self._station.cause_of(error)))
        except RecordError as error:
            self.halted, self._problem = True, error.text
        except Exception as error:
            self._station.context.timeline.transcribe("traceback", "from_device", traceback.format_exc().encode())
            self._bench_broke(
                Text(
                    f"A defect in the procedure or in stopbench: {error!r}. The record holds the details.",
                    f"Chyba v postupu nebo v programu stopbench: {error!r}. Podrobnosti jsou v záznamu.",
                )
            )
        return None

    def _bench_broke(self, cause: Text) -> None:
        self.halted = True
        self._note("bench", CheckVerdict.ERROR, _BENCH_WORKS, cause)

    def _note(self, name: str, verdict: CheckVerdict, expected: Text, reason: Text) -> None:
        try:
            self._ledger.check(name, verdict, expected, Observation(False, reason))
        except RecordError as error:
            self.halted, self._problem = True, error.text


_THIRD_GAP = Text(
    "This was the third attempt. Check the link, and the load on this computer.",
    "Šlo o třetí pokus. Zkontrolujte spojení a zatížení počítače.",
)
_UNFIT = Text(
    "Even after a restart the radio is not ready for a procedure, so the run ends here.",
    "Radiostanice není připravena ani po restartu, zkouška proto končí.",
)
