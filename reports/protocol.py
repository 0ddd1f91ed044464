"""The PDF protocol. The template gets all text as data, so nothing that anyone typed can be markup."""

import json
import os
from datetime import datetime
from pathlib import Path
from typing import Any

import typst

from reports import wording
from reports.errors import RecordError
from reports.journal import sync_folder
from reports.record import OPERATOR, Check, Hint, Instrument, RadioIdentity, Record, Seal
from reports.text import Language, Text, printable
from reports.vehicle import format_vehicle
from reports.verdict import NOT_FINISHED, Outcome, StepOutcome, judge

_TEMPLATE = Path(__file__).with_name("protocol.typ")
_STANDARD = "TS 3/2014-S"
_LABELS = {
    "title": Text("Test protocol: the STOP function of a cab radio", "Protokol o zkoušce funkce STOP radiostanice"),
    "number": Text("No.", "č."),
    "page": Text("Page", "Strana"),
    "of": Text("of", "z"),
    "findings": Text("Findings", "Zjištění"),
    "expected": wording.EXPECTED,
    "observed": wording.OBSERVED,
    "untested": Text("Not tested", "Nezkoušeno"),
    "hints": Text("Notes for the test engineer", "Poznámky pro správce pracoviště"),
    "instruments": Text("Bench", "Zkušební pracoviště"),
    "checks": Text("Checks", "Kontroly"),
    "check": Text("Expected and observed", "Očekáváno a zjištěno"),
    "clause": Text("Clause", "Článek"),
    "limit": Text("Limit", "Mez"),
    "value": Text("Value", "Hodnota"),
    "witness": Text("Witness", "Zjistil"),
    "verdict": Text("Verdict", "Výsledek"),
    "method": Text("Method", "Metoda"),
    "signature": Text("Date and signature", "Datum a podpis"),
    "simulated": wording.SIMULATED,
}
_METHOD = (
    Text(
        f"Clause numbers are those of {_STANDARD}. The calls came from the bench's own emulator of the GSM-R module, "
        "which took the place of the manufacturer's fixture of 6.2.1.",
        f"Čísla článků odkazují na {_STANDARD}. Volání vytvářel vlastní emulátor modulu GSM-R tohoto pracoviště, "
        "který nahradil testovací přípravek výrobce podle 6.2.1.",
    ),
    Text(
        "The reaction time runs from the moment when 499 is announced and 299 is joined to the first edge of the "
        "brake contact. It passes if the value plus its uncertainty is within the limit, and fails if the value "
        "minus its uncertainty is beyond it. In between, it is measured again.",
        "Reakční doba se měří od okamžiku, kdy je ohlášeno volání 499 a radiostanice je připojena k volání 299, do "
        "první hrany kontaktu brzdy. Vyhovuje, pokud hodnota zvětšená o nejistotu nepřekročí mez; nevyhovuje, pokud "
        "ji překročí i hodnota o nejistotu zmenšená. Jinak se měření opakuje.",
    ),
)


def write_protocol(record: Record, path: Path, language: Language) -> None:
    """The file appears whole or not at all."""
    data = json.dumps(_printable(_Content(record, judge(record), language).build()))
    partial = path.with_suffix(".part")
    try:
        pdf = typst.compile(str(_TEMPLATE), sys_inputs={"data": data}, ignore_system_fonts=True)
        with partial.open("wb") as file:
            file.write(pdf if isinstance(pdf, bytes) else b"".join(pdf))
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
        sync_folder(path.parent)
    except KeyboardInterrupt:
        raise
    except BaseException as error:  # a panic inside Typst is no Exception, and must not cost the verdict
        partial.unlink(missing_ok=True)
        raise RecordError(
            Text(f"Cannot write the protocol {path}: {error}", f"Nelze zapsat protokol {path}: {error}")
        ) from error


def _printable(data: Any) -> Any:
    if isinstance(data, dict):
        return {key: _printable(value) for key, value in data.items()}
    if isinstance(data, list):
        return [_printable(each) for each in data]
    return printable(data) if isinstance(data, str) else data


class _Content:
    def __init__(self, record: Record, outcome: Outcome, language: Language) -> None:
        self._record, self._outcome, self._language = record, outcome, language
        self._sources = list(dict.fromkeys(check.limit.source for check in record.all(Check) if check.limit))

    def build(self) -> dict[str, Any]:
        record, outcome, say = self._record, self._outcome, self._say
        return {
            "language": self._language,
            "labels": {name: say(text) for name, text in _LABELS.items()},
            "id": record.header.id,
            "simulated": record.simulated,
            "verdict": outcome.verdict.value,
            "verdict_name": say(wording.RUN_VERDICTS[outcome.verdict]),
            "verdict_meaning": say(wording.RUN_MEANINGS[outcome.verdict]),
            "particulars": self._particulars(),
            "findings": [
                {"step": say(wording.step_name(step)), **self._check(check)} for step, check in outcome.findings()
            ],
            "untested": [
                [", ".join(procedures), say(reason)] for reason, procedures in wording.untested(outcome).items()
            ],
            "hints": [say(hint.text) for hint in record.all(Hint)],
            "instruments": [self._instrument(each) for each in record.all(Instrument)],
            "steps": [self._step(step) for step in outcome.steps],
            "method": [say(text) for text in _METHOD],
            "sources": [say(source) for source in self._sources],
        }

    def _say(self, text: Text | None) -> str:
        return text(self._language) if text else ""

    def _date(self, moment: datetime) -> str:
        day = f"{moment.day}. {moment.month}. {moment.year}" if self._language == "cs" else f"{moment:%Y-%m-%d}"
        return f"{day} {moment:%H:%M:%S} ({moment.tzname()})"

    def _particulars(self) -> list[list[str]]:
        header, radio, seal = self._record.header, self._record.last(RadioIdentity), self._record.last(Seal)
        rows = [
            (wording.VEHICLE, header.vehicle and format_vehicle(header.vehicle)),
            (Text("Radio", "Radiostanice"), header.radio_model),
            (Text("Serial number", "Výrobní číslo"), radio and radio.serial),
            (Text("Software version", "Verze softwaru"), radio and radio.software),
            (Text("Fitment", "Provedení"), self._say(wording.FITMENTS[header.fitment])),
            (Text("Plan", "Plán zkoušky"), f"{', '.join(header.plans)} ({_STANDARD})"),
            (wording.INSPECTOR, header.inspector),
            (Text("Depot", "Depo"), header.depot),
            (Text("Bench", "Pracoviště"), ", ".join(filter(None, [header.bench, f"stopbench {header.stopbench}"]))),
            (Text("Started", "Zahájeno"), self._date(header.started)),
            (Text("Ended", "Ukončeno"), seal and self._date(seal.ended)),
        ]
        return [[self._say(label), value or self._say(wording.NOT_STATED)] for label, value in rows]

    def _witness(self, witness: str) -> str:
        return self._say(wording.WITNESSES.get(witness, Text.verbatim(witness)))

    def _instrument(self, instrument: Instrument) -> list[str]:
        used = f"{instrument.driver}: {instrument.description}" if instrument.description else self._witness(OPERATOR)
        return [self._witness(instrument.capability), used]

    def _step(self, step: StepOutcome) -> dict[str, Any]:
        repeated = [self._check(check, superseded=True) for check in step.superseded]
        not_run = [check.name for check in step.checks] == [NOT_FINISHED]
        return {
            "name": self._say(wording.step_name(step.step)),
            "verdict": step.verdict.value,
            "verdict_name": self._say(wording.CHECK_VERDICTS[step.verdict]),
            "checks": repeated + [self._check(check) for check in step.checks if not not_run],
        }

    def _check(self, check: Check, superseded: bool = False) -> dict[str, Any]:
        say = self._say
        note = Text(f"attempt {check.attempt}, repeated", f"{check.attempt}. pokus, opakován") if superseded else None
        return {
            "expected": say(check.expected),
            "observed": say(check.observed),
            "clauses": wording.clause_list(check.clauses).removeprefix(f"{_STANDARD} "),
            "limit": say(wording.limit_text(check)),
            "source": check.limit and self._sources.index(check.limit.source) + 1,
            "value": say(wording.measured(check)),
            "witness": self._witness(check.witness),
            "verdict": "" if superseded else check.verdict.value,
            "verdict_name": say(wording.CHECK_VERDICTS[check.verdict]),
            "note": say(note),
        }
