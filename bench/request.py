"""What the user asks for, whether through `stopbench run` or through pytest."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from reports.errors import InputError
from reports.text import Language, Text, printable

if TYPE_CHECKING:
    from bench.plans import SubjectKind
    from reports.record import Fitment

FITMENTS = ("wired", "unwired", "no-stop")
LANGUAGES = ("cs", "en")
_LONGEST_NAME = 200


@dataclass(frozen=True)
class Request:
    vehicle: str | None  # twelve digits
    inspector: str | None
    fitment: "Fitment"
    archive: Path
    language: Language
    terminal: str | None = None
    subject: "SubjectKind" = "radio"
    # For the plan `sequences`.
    walks: int = 0
    seed: int | None = None
    replay: str | None = None


def locale_language() -> Language:
    names = (os.environ.get(variable) for variable in ("LC_ALL", "LC_MESSAGES", "LANG"))
    return "cs" if next(filter(None, names), "").lower().startswith("cs") else "en"


def parse_inspector(written: str) -> str:
    name = " ".join(written.split())
    if not name or len(name) > _LONGEST_NAME or printable(name) != name:
        raise InputError(
            Text(
                f"Give the inspector's name in 1 to {_LONGEST_NAME} printable characters.",
                f"Zadejte jméno toho, kdo zkoušku provádí (1 až {_LONGEST_NAME} tisknutelných znaků).",
            )
        )
    return name
