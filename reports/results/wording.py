"""Words that the protocol and the console share."""

from collections.abc import Iterable

from reports.results import due_rule as schedule
from reports.results import format_1, subjects
from reports.results.by_standard import DocumentResult, split_citation
from reports.results.record import OPERATOR, Check, CheckVerdict, Fitment, Header, Instrument, Record, Seal, Step
from reports.results.run_verdict import RUN_VERDICTS as RUN_VERDICTS
from reports.results.verdict import BENCH_STEP, UNPROVEN, Outcome, RunVerdict
from reports.text import COMMA, Text, day, measurement, quantity, tr, tr_in, tr_plural

RUN_MEANINGS = {
    RunVerdict.PASS: tr("Every required check passed or does not apply."),
    RunVerdict.FAIL: subjects.RADIO.failed,
    RunVerdict.ABORTED: tr("The run was interrupted. Repeat the inspection."),
    RunVerdict.ERROR: subjects.RADIO.not_judged,
    RunVerdict.INCOMPLETE: tr("Nothing failed, but not every required check was made."),
}
CHECK_VERDICTS = {
    CheckVerdict.PASS: tr_in("wording", "PASS"),
    CheckVerdict.FAIL: tr("FAIL"),
    CheckVerdict.ERROR: tr_in("wording", "ERROR"),
    CheckVerdict.NOT_TESTED: tr("not tested"),
    CheckVerdict.NOT_APPLICABLE: tr("not applicable"),
}
FITMENTS: dict[Fitment, Text] = {
    "wired": tr("with STOP, wired to the brake valve (5.1)"),
    "unwired": tr("with STOP, not wired to the brake valve (5.2)"),
    "no-stop": tr("without STOP (5.4)"),
}
WITNESSES = {
    "network": tr("module emulator"),
    "brake": tr("brake sensor"),
    "panel": tr("panel"),
    "power": tr("power"),
    "sim": tr("card reader"),
    "rf": tr("RF tester"),
    "exchange": tr("exchange"),
    "recording": tr_in("witness", "recording"),
    OPERATOR: tr("operator"),
}
SIMULATED = tr("Virtual bench: this is not an inspection")
ONLY_THESE_CLAUSES = tr(
    "Only the clauses named were checked. This is no statement of conformity with a whole document."
)
EXPECTED = tr("Expected")
OBSERVED = tr("Observed")
VEHICLE = subjects.RADIO.label
INSPECTOR = tr("Inspector")
NOT_STATED = tr("not stated")
EMULATOR_DRIVER = format_1.EMULATOR_DRIVER
TERMINAL = subjects.TERMINAL.label
NEXT_DUE = tr("Next inspection due")

_PROPOSAL = tr_in("document", "Proposal")  # cited in place of a document, by rules that are not in force
_LIMIT_LEADS = {"at_most": Text.verbatim("≤"), "at_least": Text.verbatim("≥"), "watched_for": tr("for")}
_DRILL_FAILED = tr(
    "The drill did not succeed. It does not show whether the cause is in a terminal, the network or a train."
)


def run_meaning(header: Header, verdict: RunVerdict, outcome: Outcome | None = None) -> Text:
    """Without the outcome, a failed drill is told from a failed subject only where the run has nothing else."""
    only_the_drill = outcome.only_joint_steps_failed if outcome else schedule.is_drill(header)
    if verdict is RunVerdict.FAIL and only_the_drill:
        return _DRILL_FAILED
    kind = header.subject.kind
    return {RunVerdict.FAIL: kind.failed, RunVerdict.ERROR: kind.not_judged}.get(verdict, RUN_MEANINGS[verdict])


def due_text(record: Record, verdict: RunVerdict) -> tuple[Text, Text]:
    """The next due date, or what stands in its place, and the reason."""
    header, effect = record.header, schedule.effect_of(record, verdict)
    if not header.subject.kind.falls_due:
        return Text.verbatim("\u2014"), tr("This test is not repeated at an interval.")
    if effect == "failed":
        return tr("now"), tr("Repeat the inspection after repair.")
    if due := schedule.next_due(record, verdict):
        months = header.interval_months
        return day(due), tr_plural(
            "The depot's interval is {count} month.", "The depot's interval is {count} months.", months or 0
        )
    if effect == "inspected":
        return NOT_STATED, tr("The depot has set no interval.")
    if record.simulated:
        reason = tr("A virtual run moves no date.")
    elif verdict is RunVerdict.FAIL and header.subject.identity:
        reason = tr("A failed drill moves no date.")
    elif verdict is not RunVerdict.PASS and not schedule.is_drill(header):
        reason = tr("Only a complete PASS moves it.")
    elif not header.inspection:
        reason = tr("This plan is not an inspection.")
    elif schedule.checks_less(header.fitment, header.listed_fitment):
        reason = tr("The fleet list gives another fitment.")
    else:
        reason = tr("The run names no vehicle.")
    return tr("unchanged"), reason


def fitment_deviation(header: Header) -> Text | None:
    if header.listed_fitment in (None, header.fitment):
        return None
    return tr(
        "The run takes the fitment as {fitment}, but the fleet list gives {listed_fitment}.",
        fitment=header.fitment,
        listed_fitment=header.listed_fitment,
    )


def clock_remarks(record: Record) -> list[Text]:
    """Why the record's date may be wrong."""
    remarks, seal = [], record.last(Seal)
    if earlier := record.header.dated_before:
        remarks.append(
            tr(
                "The computer's clock showed an earlier time than at the previous run, No. {earlier}. One of the "
                "two dates is wrong.",
                earlier=earlier,
            )
        )
    if seal and seal.clock_step_s:
        minutes = f"{seal.clock_step_s / 60:+.0f}"
        remarks.append(
            tr(
                "The computer's clock was changed by {minutes} min during the run. The start and the end are "
                "given by the clock as it was before. No measured time depends on it.",
                minutes=minutes,
            )
        )
    return remarks


def witnesses(record: Record) -> dict[str, Text]:
    """The calls need not have come from the emulator."""
    sources = [each for each in record.all(Instrument) if each.capability == "network"]
    if not sources or any(each.emulates_module for each in sources):
        return WITNESSES
    return WITNESSES | {"network": tr("source of the calls")}


def instrument_name(instrument: Instrument) -> Text | None:
    return instrument.name or format_1.instrument_name(instrument.driver)


def step_name(step: Step) -> Text:
    return step.title if step == BENCH_STEP else Text.verbatim(step.procedure) + step.title


def procedure_list(procedures: Iterable[str]) -> Text:
    names = [BENCH_STEP.title if each == BENCH_STEP.procedure else Text.verbatim(each) for each in procedures]
    return COMMA.joined(names)


def measured(check: Check) -> Text | None:
    if check.value is None:
        return None
    if check.uncertainty is None:
        return quantity(check.value, check.unit or "", places=1 if abs(check.value) >= 10 else 2)
    return measurement(check.value, check.uncertainty, check.unit or "")


def limit_text(check: Check) -> Text | None:
    if (limit := check.limit) is None:
        return None
    if limit.kind == "within":
        spread = Text.verbatim("±") + quantity(limit.tolerance or 0, limit.unit)
        return quantity(limit.value, "") + spread if limit.value else spread
    return _LIMIT_LEADS[limit.kind] + quantity(limit.value, limit.unit)


def clause_list(clauses: tuple[str, ...]) -> str:
    """Name each document once: TS 3/2014-S 5.1.2, 5.1.4."""
    numbers: dict[str, list[str]] = {}
    for clause in clauses:
        document, number = split_citation(clause)
        numbers.setdefault(document, []).append(number)
    return "; ".join(f"{document} {', '.join(each)}".strip() for document, each in numbers.items())


def tally(result: DocumentResult) -> Text:
    """In place of a bare verdict beside a document's name, which would read as conformity with all of it."""
    made = result.made
    if failed := sum(each.verdict is CheckVerdict.FAIL for each in made):
        return tr_plural("{count} check of {made} failed", "{count} checks of {made} failed", failed, made=len(made))
    if not made:
        return tr("no check was made")
    passed = tr_plural("{count} check passed", "{count} checks passed", len(made))
    return passed if result.verdict is RunVerdict.PASS else tr("{passed}, but the test is not complete", passed=passed)


def clauses_checked(result: DocumentResult) -> Text | None:
    if not result.clauses:
        return None
    listed = abbreviated(", ".join(result.clauses))
    return tr_plural("clause {listed}", "clauses {listed}", len(result.clauses), listed=listed)


def document_name(document: str) -> Text:
    return _PROPOSAL if document == _PROPOSAL.en else Text.verbatim(document)


def document_line(result: DocumentResult) -> Text:
    """As in: EIRENE SRS: 3 checks passed (clauses 4.1.3, 9.9.2)."""
    line = tr("{label}: {value}", label=document_name(result.document), value=tally(result))
    clauses = clauses_checked(result)
    if clauses and any(each.verdict is CheckVerdict.FAIL for each in result.made):
        clauses = tr("checked: {clauses}", clauses=clauses)  # or they would read as the clauses that failed
    return line + Text(f"({clauses.en})", f"({clauses.cs})") if clauses else line


def abbreviated(clauses: str) -> Text:
    return Text(clauses, clauses.replace("table ", "tab. ").replace("ch. ", "kap. ").replace(*_PROPOSAL))


def untested(outcome: Outcome) -> dict[Text, list[str]]:
    """Each reason once, with the procedures that it holds for."""
    reasons: dict[Text, list[str]] = {}
    for check in outcome.checks(CheckVerdict.NOT_TESTED):
        reason = next((each for each in UNPROVEN if check.observed.en.endswith(each.en)), check.observed)
        if check.procedure not in (procedures := reasons.setdefault(reason, [])):
            procedures.append(check.procedure)
    return reasons
