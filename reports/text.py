"""Text in both languages. A record keeps both, so that its protocol can be written in either."""

import unicodedata
from dataclasses import dataclass
from typing import Literal

Language = Literal["cs", "en"]


@dataclass(frozen=True)
class Text:
    en: str
    cs: str

    @classmethod
    def verbatim(cls, text: str) -> "Text":
        return cls(text, text)

    def __call__(self, language: Language) -> str:
        return self.cs if language == "cs" else self.en

    def __add__(self, other: "Text") -> "Text":
        return Text(f"{self.en} {other.en}", f"{self.cs} {other.cs}")


def quantity(value: float, unit: str, places: int | None = None) -> Text:
    digits = f"{value:g}" if places is None else f"{value:.{places}f}"
    return Text(f"{digits} {unit}".strip(), f"{digits.replace('.', ',')} {unit}".strip())


def measurement(value: float, uncertainty: float, unit: str) -> Text:
    return quantity(value, "±", places=1) + quantity(uncertainty, unit, places=1)


def printable(text: str) -> str:
    """Spell out control characters, so that a device or a user cannot move a cursor or reverse a line."""
    return "".join(ascii(each)[1:-1] if unicodedata.category(each) in ("Cc", "Cf", "Cs") else each for each in text)
