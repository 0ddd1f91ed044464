"""One run, from opening the journal to writing the protocol."""

import traceback
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from bench.checks.condition import Observation, SpoiltError, UnfitError, UntestableError
from bench.checks.recorder import Recorder
from bench.checks.subject import Subject
from bench.config.bench_file import BenchFile
from bench.radio.radio import Radio
from bench.run.header import new_header
from bench.run.progress import Progress
from bench.run.repeats import EarlierRuns
from bench.run.request import Request
from bench.run.signal_feed import SignalFeed
from bench.station import Station
from drivers.errors import BenchError, NoOperatorError, UnableError
from drivers.operator import Operator
from drivers.timeline import now
from reports.archive.filing import Filing
from reports.archive.opening import recover
from reports.errors import InputError, RecordError
from reports.results.record import SENSOR_PROOF, Check, CheckVerdict, Note, Record, Step, StepEnd
from reports.results.verdict import BENCH_STEP, Outcome, StepOutcome, judge, judge_step
from reports.results.wording import fitment_deviation, witnesses
from reports.signing.keys import signing_key
from reports.text import Text, day, tr

_ATTEMPTS = 3
_RADIO_BENCH = frozenset(Radio.capabilities)
_BENCH_WORKS = tr("The bench works")
_CALIBRATED = tr("The instruments are calibrated")
_KEY_NOT_KEPT = tr(
    "No signing key can be stored in your home folder, so stopbench verify will not trust this protocol."
)
_CARRIED_OUT = tr("The procedure can be carried out")


@dataclass(frozen=True)
class Result:
    record: Record
    outcome: Outcome
    record_path: Path
    protocol: Path | None
    problem: Text | None  # why the record or the protocol is not whole
    notices: tuple[Text, ...] = ()  # what its signature had to do without


class Inspection:
    def __init__(self, request: Request, bench_file: BenchFile, operator: Operator, progress: Progress) -> None:
        recover(request.archive.absolute(), progress.hint)
        self._earlier = EarlierRuns(request, bench_file)
        if request.kind.draws_from_a_seed:
            request = replace(request, seed=self._earlier.seed())
        self.request, self.bench_file, self.progress = request, bench_file, progress
        self._station = Station(bench_file, operator, request.fitment, request.subject)
        self._problem: Text | None = None
        self._feed: SignalFeed | None = None
        self.halted = False

    def open_record(self, plans: tuple[str, ...], steps: Sequence[Step], estimates_s: Sequence[float]) -> None:
        request, archive = self.request, self.request.archive.absolute()
        key = signing_key() if request.protocol else None
        header = new_header(request, self.bench_file, plans, steps)
        self._station.claim()
        try:
            self._filing = Filing(archive, header, key)
        except RecordError as error:
            self._station.close()
            raise InputError(error.text) from error
        self._journal = self._filing.journal
        self._recorder = Recorder(self._journal, self._station.context.timeline, self.progress.hint)
        self.subject: Subject = request.kind.create(self._station, self._recorder, request.given)
        self.progress.begin(header, estimates_s)
        unkept = _KEY_NOT_KEPT if key and not key.kept else None
        for notice in filter(None, (*self._filing.notices, fitment_deviation(header), unkept)):
            self.progress.hint(notice)

    @property
    def radio(self) -> Radio:
        if not isinstance(self.subject, Radio):
            raise AttributeError("this run is not of a cab radio")
        return self.subject

    def open_bench(self, uses: frozenset[str] = _RADIO_BENCH) -> None:
        self._attempt(lambda: self._station.open(uses, self._journal.path.parent))
        self._attempt(self._record_instruments)
        self._note_a_changed_seed()
        if self.request.live_signals and not self.halted and uses.issuperset(self.subject.capabilities):
            self._start_the_signal_feed()

    def run(self, step: Step, body: Callable[[], object], uses: frozenset[str] = _RADIO_BENCH) -> StepOutcome:
        def begin() -> None:
            self.subject.begin_attempt()
            body()

        self.progress.step_began(step)
        recorder = self._recorder
        recorder.step, self.subject.in_use = step, uses
        first = len(self._journal.record.entries)
        for attempt in range(1, _ATTEMPTS + 1):
            recorder.attempt = attempt
            spoilt = self._traced(begin)
            if spoilt is None or self.halted:
                break
            if attempt < _ATTEMPTS:
                self.progress.hint(spoilt.reason + tr("Repeating the procedure."))
            elif spoilt.bench_at_fault:
                self._bench_broke(spoilt.reason + _THIRD_GAP)
        self._attempt(
            lambda: recorder.write(StepEnd(procedure=step.procedure, case=step.case, attempt=recorder.attempt))
        )
        recorder.step, recorder.attempt = BENCH_STEP, 1
        to_come = frozenset() if self.halted else self.subject.proofs_to_come
        outcome = judge_step(step, self._journal.record.entries[first:], recorder.proven | to_come | {SENSOR_PROOF})
        self.progress.step_ended(outcome)
        return outcome

    def add_note(self, title: Text, text: Text) -> None:
        self._attempt(lambda: self._recorder.write(Note(title=title, text=text)))

    def after_the_last_procedure(self) -> None:
        if not self.halted:
            self._attempt(self.subject.after_the_last_procedure)

    def finish(self, interrupted: bool) -> Result:
        """Calls ended, outputs released, links closed, record sealed, in that order."""
        with suppress(BenchError, RecordError):
            self.subject.leave()
        for error in self._station.close():
            self._bench_broke(error.text + tr("Switch the radio off by hand."))
        if self._feed is not None:
            self._feed.stop()
        self.progress.end()
        try:
            self._recorder.write()
        except RecordError as error:
            self._problem = self._problem or error.text
        filed = self._filing.close(interrupted)
        record, self._problem = filed.record, self._problem or filed.problem
        return Result(record, judge(record), self._journal.path, filed.protocol, self._problem, filed.notices)

    def _start_the_signal_feed(self) -> None:
        """The links must be open: only then do the drivers know what they can read."""
        if read := self.request.kind.live_signals(self._station, self._recorder):
            self._feed = SignalFeed(read, self._station.context.timeline, self.progress.signals)

    def _note_a_changed_seed(self) -> None:
        seed, failure = self.request.seed, self._earlier.failure()
        if failure is not None and seed is not None and failure.seed not in (None, seed):
            text = tr(
                "The run {run} failed with the seed {failed}. This run was given the seed {seed}, so it may not meet "
                "the situation that failed.",
                run=failure.id,
                failed=failure.seed,
                seed=seed,
            )
            self.progress.hint(text)
            self.add_note(tr("Not a repeat of the failed run"), text)

    def _record_instruments(self) -> None:
        """An expired calibration is announced before anything is switched."""
        stated, record = self.bench_file.options.instruments, self._journal.record
        instruments = [
            each.model_copy(update=stated[each.capability].for_record()) if each.capability in stated else each
            for each in self._station.instruments()
        ]
        self._recorder.write(*instruments)
        for each in instruments:
            if each.valid_until and each.expired_on(record.header.started.date()):
                name, until = (
                    witnesses(record).get(each.capability, Text.verbatim(each.capability)),
                    day(each.valid_until),
                )
                reason = tr(
                    "The calibration has expired ({name}, valid until {until}), so the run cannot be a PASS.",
                    name=name,
                    until=until,
                )
                self.progress.hint(reason)
                self._note("calibration", CheckVerdict.NOT_TESTED, _CALIBRATED, reason)

    def _traced(self, body: Callable[[], object]) -> SpoiltError | None:
        """One attempt and its aftermath. An interrupted one gets its timing diagram too."""
        began, first, ended = now(), len(self._journal.record.entries), None

        def write_trace() -> None:
            checks = [each for each in self._journal.record.entries[first:] if isinstance(each, Check)]
            if traces := self.subject.diagrams(checks, began, ended or now()):
                self._recorder.write(*traces)

        try:
            spoilt = self._attempt(body)
            ended = now()
            return spoilt if self.halted else self._attempt(self.subject.conclude) or spoilt
        finally:
            self._attempt(write_trace)

    def _attempt(self, action: Callable[[], object]) -> SpoiltError | None:
        """Turn whatever ends an action early into the record."""
        try:
            action()
        except SpoiltError as error:
            return error
        except UntestableError as error:
            self._note("procedure", error.verdict, _CARRIED_OUT, error.reason)
        except (NoOperatorError, UnableError) as error:
            self._note("procedure", CheckVerdict.NOT_TESTED, _CARRIED_OUT, error.text)
        except UnfitError:
            self.halted = True
            self._note("procedure", CheckVerdict.NOT_TESTED, _CARRIED_OUT, _UNFIT)
        except BenchError as error:
            self._bench_broke(self._station.cause_of(error).text)
        except RecordError as error:
            self.halted, self._problem = True, error.text
        except Exception as error:
            self._station.context.timeline.transcribe("traceback", "from_device", traceback.format_exc().encode())
            self._bench_broke(
                tr("A defect in the procedure or in stopbench: {error!r}. The record holds the details.", error=error)
            )
        return None

    def _bench_broke(self, cause: Text) -> None:
        self.halted = True
        self._note("bench", CheckVerdict.ERROR, _BENCH_WORKS, cause)

    def _note(self, name: str, verdict: CheckVerdict, expected: Text, reason: Text) -> None:
        try:
            self._recorder.check(name, verdict, expected, Observation(False, reason))
        except RecordError as error:
            self.halted, self._problem = True, error.text


_THIRD_GAP = tr("This was the third attempt. Check the link, and the load on this computer.")
_UNFIT = tr("Even after a restart the radio is not ready for a procedure, so the run ends here.")
