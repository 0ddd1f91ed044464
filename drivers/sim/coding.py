"""What the bytes of a card's files mean."""

from dataclasses import dataclass

_MOST_GROUPS = 50
_LEVEL_0_BIT = 2  # the two below it are the levels A and B
_LEVELS = range(5)


def iccid(content: bytes) -> str:
    """Empty if the file is blank. Some issuers use letters."""
    digits = _swapped(content).rstrip("F")
    return digits if digits.strip("0") else ""


def imsi(content: bytes) -> str:
    """Empty if the file holds none. The first half-byte after the length is no digit."""
    length = int.from_bytes(content[:1])
    digits = _swapped(content[1 : 1 + length])[1:].rstrip("F")
    return digits if length < len(content) and 6 <= len(digits) <= 15 and digits.isdigit() and int(digits) else ""


def group_ids(content: bytes) -> dict[int, str]:
    """By their places in the list, from 0."""
    entries = _entries(content, 4)[:_MOST_GROUPS]
    ids = {place: _swapped(entry).partition("F")[0] for place, entry in enumerate(entries) if any(entry)}
    return {place: digits for place, digits in ids.items() if digits}


def flag(content: bytes, place: int) -> bool:
    """Flags count from the lowest bit of the first byte. Those beyond the file are off."""
    return bool(int.from_bytes(content, "little") >> place & 1)


def priority_levels(content: bytes) -> list[int]:
    return [level for level in _LEVELS if flag(content, _LEVEL_0_BIT + level)]


def networks(content: bytes, entry_length: int) -> list[str]:
    """As MCC-MNC, without the empty entries."""
    return [code for entry in _entries(content, entry_length) if (code := _network(entry))]


@dataclass(frozen=True)
class RailwayEntry:
    """A record of EF_GsmrPLMN."""

    network: str
    preference: int  # 0 comes first


def railway_entries(records: tuple[bytes, ...]) -> list[RailwayEntry]:
    return [
        RailwayEntry(code, record[3] & 0x07) for record in records if len(record) > 3 and (code := _network(record))
    ]


def _network(entry: bytes) -> str:
    digits = _swapped(entry[:3])
    country, network = digits[:3], digits[4:] + digits[3].strip("F")
    return f"{country}-{network}" if (country + network).isdigit() and int(country) else ""


def _entries(content: bytes, length: int) -> list[bytes]:
    return [content[at : at + length] for at in range(0, len(content) - length + 1, length)]


def _swapped(content: bytes) -> str:
    return "".join(f"{byte & 0x0F:X}{byte >> 4:X}" for byte in content)
