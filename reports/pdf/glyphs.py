"""What to print in place of a character that the fonts may lack."""

import unicodedata

from reports.text import printable

# Latin, Greek, Cyrillic, and the signs of measurement.
_RANGES = ((0x20, 0x7E), (0xA0, 0x24F), (0x391, 0x3C9), (0x400, 0x45F), (0x1E00, 0x1EF9), (0x2010, 0x2026))
COVERED = frozenset(
    each
    for each in (*(chr(code) for first, last in _RANGES for code in range(first, last + 1)), *"€≈≠≤≥←→\u2212")
    if unicodedata.category(each)[0] != "C"
)


def spelt_out(text: str) -> str:
    composed = unicodedata.normalize("NFC", printable(text))
    return "".join(each if each in COVERED else f"[U+{ord(each):04X}]" for each in composed)
