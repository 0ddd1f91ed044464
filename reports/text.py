"""Text in both languages. A record keeps both, so that its protocol can be written in either."""

import unicodedata
from dataclasses import dataclass
from datetime import date
from typing import Literal

Language = Literal["cs", "en"]

_UNPRINTABLE = ("Cc", "Cf", "Cs", "Cn", "Zl", "Zp")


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
    digits = f"{value:zg}" if places is None else f"{value:z.{places}f}"
    return Text(f"{digits} {unit}".strip(), f"{digits.replace('.', ',')} {unit}".strip())


def measurement(value: float, uncertainty: float, unit: str) -> Text:
    """With as many decimals as the uncertainty needs, so that rounding does not shrink it."""
    places = next((each for each in (1, 2, 3) if abs(round(uncertainty, each) - uncertainty) <= uncertainty / 20), 3)
    return quantity(value, "±", places) + quantity(uncertainty, unit, places)


def day(when: date) -> Text:
    return Text(f"{when:%Y-%m-%d}", f"{when.day}. {when.month}. {when.year}")


def printable(text: str) -> str:
    """Spell out control characters, so that a device or a user cannot move a cursor or reverse a line."""
    if text.isprintable():
        return text
    return "".join(ascii(each)[1:-1] if unicodedata.category(each) in _UNPRINTABLE else each for each in text)


def folded(text: str) -> str:
    """For comparing names, in which case, diacritics and spacing do not count."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return " ".join("".join(each for each in letters if unicodedata.category(each) not in ("Mn", "Cf")).split())
