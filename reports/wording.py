"""Words that the protocol and the console share."""

from reports.record import OPERATOR, Check, CheckVerdict, Fitment, Step
from reports.text import Text, measurement, quantity
from reports.verdict import UNPROVEN, Outcome, RunVerdict

RUN_VERDICTS = {
    RunVerdict.PASS: Text("PASS", "VYHOVUJE"),
    RunVerdict.FAIL: Text("FAIL", "NEVYHOVUJE"),
    RunVerdict.ABORTED: Text("ABORTED", "PŘERUŠENO"),
    RunVerdict.ERROR: Text("ERROR", "CHYBA PRACOVIŠTĚ"),
    RunVerdict.INCOMPLETE: Text("INCOMPLETE", "NEÚPLNÉ"),
}
RUN_MEANINGS = {
    RunVerdict.PASS: Text(
        "Every required check passed or does not apply.", "Všechny předepsané kontroly vyhověly nebo se neuplatní."
    ),
    RunVerdict.FAIL: Text(
        "The radio failed a check while the bench was shown to work.",
        "Radiostanice nevyhověla kontrole, přičemž pracoviště prokazatelně fungovalo.",
    ),
    RunVerdict.ABORTED: Text(
        "The run was interrupted. Repeat the inspection.", "Zkouška byla přerušena. Proveďte ji znovu."
    ),
    RunVerdict.ERROR: Text(
        "The bench broke, so the radio was not judged. Mend the bench and repeat the inspection.",
        "Selhalo zkušební pracoviště, radiostanice proto nebyla posouzena. Odstraňte závadu a zkoušku opakujte.",
    ),
    RunVerdict.INCOMPLETE: Text(
        "Nothing failed, but not every required check was made.",
        "Nebyla zjištěna závada, ale neproběhly všechny předepsané kontroly.",
    ),
}
CHECK_VERDICTS = {
    CheckVerdict.PASS: Text("PASS", "vyhovuje"),
    CheckVerdict.FAIL: Text("FAIL", "NEVYHOVUJE"),
    CheckVerdict.ERROR: Text("ERROR", "CHYBA"),
    CheckVerdict.NOT_TESTED: Text("not tested", "nezkoušeno"),
    CheckVerdict.NOT_APPLICABLE: Text("not applicable", "neuplatní se"),
}
FITMENTS: dict[Fitment, Text] = {
    "wired": Text("with STOP, wired to the brake valve (5.1)", "s funkcí STOP, připojená na brzdový ventil (5.1)"),
    "unwired": Text(
        "with STOP, not wired to the brake valve (5.2)", "s funkcí STOP, nepřipojená na brzdový ventil (5.2)"
    ),
    "no-stop": Text("without STOP (5.4)", "bez funkce STOP (5.4)"),
}
WITNESSES = {
    "network": Text("module emulator", "emulátor modulu"),
    "brake": Text("brake sensor", "snímač brzdy"),
    "panel": Text("panel", "ovládací panel"),
    "power": Text("power", "napájení"),
    "sim": Text("card reader", "čtečka karet"),
    "rf": Text("RF tester", "VF tester"),
    OPERATOR: Text("operator", "obsluha"),
}
SIMULATED = Text("Virtual bench: this is not an inspection", "Virtuální pracoviště: nejde o skutečnou kontrolu")
EXPECTED = Text("Expected", "Očekáváno")
OBSERVED = Text("Observed", "Zjištěno")
VEHICLE = Text("Vehicle", "Vozidlo")
INSPECTOR = Text("Inspector", "Zkoušku provedl(a)")
NOT_STATED = Text("not stated", "neuvedeno")


def step_name(step: Step) -> Text:
    return Text.verbatim(step.procedure) + step.title


def measured(check: Check) -> Text | None:
    if check.value is None:
        return None
    if check.uncertainty is None:
        return quantity(check.value, check.unit or "", places=1)
    return measurement(check.value, check.uncertainty, check.unit or "")


def limit_text(check: Check) -> Text | None:
    if check.limit is None:
        return None
    lead = Text.verbatim("≤") if check.limit.kind == "at_most" else Text("for", "po dobu")
    return lead + quantity(check.limit.value, check.limit.unit)


def clause_list(clauses: tuple[str, ...]) -> str:
    """Name each document once: TS 3/2014-S 5.1.2, 5.1.4."""
    numbers: dict[str, list[str]] = {}
    for clause in clauses:
        document, _, number = clause.rpartition(" ")
        numbers.setdefault(document, []).append(number)
    return "; ".join(f"{document} {', '.join(each)}".strip() for document, each in numbers.items())


def untested(outcome: Outcome) -> dict[Text, list[str]]:
    """Each reason once, with the procedures that it holds for."""
    reasons: dict[Text, list[str]] = {}
    for check in outcome.checks(CheckVerdict.NOT_TESTED):
        reason = next((each for each in UNPROVEN if check.observed.en.endswith(each.en)), check.observed)
        if check.procedure not in (procedures := reasons.setdefault(reason, [])):
            procedures.append(check.procedure)
    return reasons
