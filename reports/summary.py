"""The outcome of a run as JSON, for scripts."""

from pathlib import Path
from typing import Any

from reports.record import Check, Hint, Record
from reports.verdict import Outcome


def summarise(record: Record, outcome: Outcome, record_path: Path, protocol: Path | None) -> dict[str, Any]:
    header = record.header
    return {
        "id": header.id,
        "verdict": outcome.verdict,
        "simulated": record.simulated,
        "protocol": str(protocol) if protocol else None,
        "record": str(record_path),
        "vehicle": header.vehicle,
        "fitment": header.fitment,
        "plans": header.plans,
        "checks": [_check(check, record) for check in outcome.checks()],
        "hints": [hint.text(header.language) for hint in record.all(Hint)],
    }


def _check(check: Check, record: Record) -> dict[str, Any]:
    language = record.header.language
    limit = check.limit
    return {
        **check.model_dump(
            include={"procedure", "case", "attempt", "name", "clauses", "verdict", "witness"}
            | {"value", "unit", "uncertainty"}
        ),
        "limit": limit and {**limit.model_dump(), "source": limit.source(language)},
        "expected": check.expected(language),
        "observed": check.observed(language),
    }
