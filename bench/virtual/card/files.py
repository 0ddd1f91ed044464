"""The file tree of the virtual card."""

from dataclasses import dataclass

from bench.virtual.card.subscription import Subscription

MASTER, GSM, EIRENE, USIM = 0x3F00, 0x7F20, 0x7FE0, 0x7FFF
USIM_AID = bytes.fromhex("A0000000871002FFFFFFFF8900000100")
_PLACES = 50


@dataclass
class File:
    content: bytes
    record_length: int = 0
    public: bool = False  # readable without the PIN


Tree = dict[int, dict[int, File]]


def tree_of(card: Subscription) -> Tree:
    application = {
        0x6F07: File(b"\x08" + _bcd("9" + card.imsi, 8) if card.imsi else b"\xff" * 9),
        0x6F38: File(_service_table(card)),
        0x6FB1: _ids(card.groups),
        0x6FB2: _statuses(card.groups, card.idle_flags),
        0x6FB3: _ids(card.broadcasts),
        0x6FB4: _statuses(card.broadcasts, card.idle_flags),
        0x6FB5: File(bytes([_levels(card.priorities), _levels(card.priorities & {0})])),
        0x6FB6: File(bytes([_levels(card.auto_answer)])),
    }
    tree = {MASTER: {0x2FE2: File(_bcd(card.iccid, 10), public=True)}, USIM if card.is_uicc else GSM: application}
    if card.is_uicc:
        entry = bytes([0x61, len(USIM_AID) + 2, 0x4F, len(USIM_AID)]) + USIM_AID
        tree[MASTER][0x2F00] = File(entry.ljust(64, b"\xff"), record_length=32, public=True)
        application[0x6F60] = File(b"\xff\xff\xff\x00\x00" * 8)
        application[0x6F61] = File(b"".join(_plmn(each) + b"\x00\x80" for each in card.networks))
    else:
        application[0x6F30] = File(b"".join(map(_plmn, card.networks)).ljust(24, b"\xff"))
    if card.has_eirene:
        tree[EIRENE] = {
            0x6FF1: File(b"\xff" * 9, record_length=9),
            0x6FF2: File(b"\x01" + _bcd("1612", 8) + bytes.fromhex("1E000A050A0103") + b"\xff" * 8),
            0x6FF5: File(_plmn(card.networks[0]) + bytes.fromhex("F86F8D6F8E01") + b"\xff" * 9, record_length=9),
        }
    return tree


def _service_table(card: Subscription) -> bytes:
    if card.is_uicc:
        numbers = {"eMLPP": 24, "AAeM": 25, "OPLMN": 42, "PLMN": 20, "VGCS": 57, "VBS": 58}
        bits = sum(1 << number - 1 for name, number in numbers.items() if name not in card.services_off)
    else:
        numbers = {"PLMN": 7, "VGCS": 21, "VBS": 22, "eMLPP": 23, "AAeM": 24}
        bits = sum((1 if name in card.services_off else 3) << 2 * (number - 1) for name, number in numbers.items())
    return bits.to_bytes(8, "little")


def _ids(entries: list[tuple[str, bool] | None]) -> File:
    return File(b"".join(_bcd(entry[0] if entry else "", 4) for entry in entries).ljust(4 * _PLACES, b"\xff"))


def _statuses(entries: list[tuple[str, bool] | None], idle: bool) -> File:
    flags = [entry[1] if entry else idle for entry in entries] + [idle] * (_PLACES - len(entries)) + [not idle] * 6
    return File(sum(on << place for place, on in enumerate(flags)).to_bytes(7, "little"))


def _levels(levels: set[int]) -> int:
    return sum(4 << level for level in levels)


def _plmn(code: str) -> bytes:
    return _bcd(code and code[:3] + (code[5:] or "F") + code[3:5], 3)


def _bcd(digits: str, size: int) -> bytes:
    return bytes.fromhex(digits.ljust(2 * size, "F")[::-1])[::-1]
