"""European vehicle numbers: twelve digits, the last of which checks the rest."""

import re
import unicodedata

from reports.errors import InputError
from reports.text import Text, printable

# The marks of the country and the keeper stand before or after the digits. A keeper's mark may hold digits too.
_SEPARATOR = r"[\s.\-\u2010-\u2015\u2212]"
_MARK = r"[^\W\d_][^\W_]*"
_WRITTEN = re.compile(
    rf"(?:{_MARK}{_SEPARATOR}+){{0,4}}?[^\W\d_]*(?P<digits>[0-9](?:{_SEPARATOR}*[0-9])*)"
    rf"(?:{_SEPARATOR}*{_MARK}(?:{_SEPARATOR}+{_MARK}){{0,3}})?"
)
_EXAMPLE = "94 54 1 471 032-3"
_LONGEST = 80


def parse_vehicle(written: str) -> str:
    """The twelve digits of a number as people write it."""
    match = _WRITTEN.fullmatch(unicodedata.normalize("NFC", written).strip()) if len(written) <= _LONGEST else None
    digits = re.sub("[^0-9]", "", match["digits"]) if match else ""
    shown = printable(written)
    if len(digits) != 12:
        raise InputError(
            Text(
                f'"{shown}" is not a vehicle number. Give all twelve digits, as in {_EXAMPLE}.',
                f"„{shown}“ není číslo vozidla. Zadejte všech dvanáct číslic, například {_EXAMPLE}.",
            )
        )
    # The right digit is not offered: the slip is more likely in one of the other eleven.
    if _check_digit(digits[:11]) != digits[11]:
        raise InputError(
            Text(
                f'The check digit of the vehicle number "{shown}" is wrong. Compare the number with the vehicle.',
                f"Kontrolní číslice čísla vozidla „{shown}“ nesouhlasí. Porovnejte číslo s vozidlem.",
            )
        )
    return digits


def format_vehicle(digits: str) -> str:
    return f"{digits[:2]} {digits[2:4]} {digits[4]} {digits[5:8]} {digits[8:11]}-{digits[11]}"


def _check_digit(digits: str) -> str:
    products = (int(digit) * (1 if place % 2 else 2) for place, digit in enumerate(digits))
    return str(-sum(product // 10 + product % 10 for product in products) % 10)
