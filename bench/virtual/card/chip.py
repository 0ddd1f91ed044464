"""The virtual card's answers to commands, under T=0: as a SIM or as a UICC."""

from bench.virtual.card.files import MASTER, USIM, USIM_AID, File, tree_of
from bench.virtual.card.subscription import Subscription

ATR = b"\x3b\x09stopbench"
_DONE = b"\x90\x00"
# As a SIM says it, and as a UICC does.
_STATUS = {
    "wrong class": ("6E00", "6E00"),
    "wrong instruction": ("6D00", "6D00"),
    "wrong length": ("6700", "6700"),
    "wrong parameter": ("6B00", "6A88"),
    "no such file": ("9404", "6A82"),
    "no file selected": ("9400", "6986"),
    "wrong file type": ("9408", "6981"),
    "out of range": ("9402", "6B00"),
    "denied": ("9804", "6982"),
    "blocked": ("9840", "6983"),
    "no PIN": ("9808", "6984"),
}


class Chip:
    def __init__(self, card: Subscription) -> None:
        self._card = card
        self.tree = tree_of(card)
        self.pin_tries = card.pin_tries
        self.reset()

    def reset(self) -> None:
        self._folder = MASTER
        self._file: File | None = None
        self._waiting = b""
        self._unlocked = self._card.pin is None

    def answer(self, command: bytes) -> bytes:
        if len(command) < 5:
            return self._status("wrong length")
        kind, instruction, p1, p2, length = command[:5]
        data, waiting, self._waiting = command[5 : 5 + length], self._waiting, b""
        if kind != (0x00 if self._card.is_uicc else 0xA0):
            return self._status("wrong class")
        match instruction:
            case 0xA4:
                return self._select(data, by_name=p1 == 4)
            case 0xC0 if waiting and length == len(waiting):
                return waiting + _DONE
            case 0xC0:
                self._waiting = waiting
                return bytes([0x6C if self._card.is_uicc else 0x67, len(waiting)])
            case 0xB0 | 0xB2:
                return self._read(instruction == 0xB2, p1, p2, length or 256)
            case 0x20:
                return self._verify(data) if p2 == 1 else self._status("wrong parameter")
        return self._status("wrong instruction")

    def _select(self, name: bytes, by_name: bool) -> bytes:
        number = int.from_bytes(name)
        if by_name:
            number = USIM if len(name) >= 5 and USIM_AID.startswith(name) else -1
        if number in self.tree:
            self._folder, self._file = number, None
            self._waiting = self._folder_header(number)
        elif file := self.tree[self._folder].get(number):
            self._file = file
            self._waiting = self._file_header(number, file)
        else:
            return self._status("no such file")
        return bytes([0x61 if self._card.is_uicc else 0x9F, len(self._waiting)])

    def _read(self, by_record: bool, p1: int, p2: int, length: int) -> bytes:
        if (file := self._file) is None:
            return self._status("no file selected")
        if by_record != bool(file.record_length):
            return self._status("wrong file type")
        if not (file.public or self._unlocked):
            return self._status("denied")
        if by_record and length != file.record_length:
            return self._status("wrong length")
        start = (p1 - 1) * length if by_record else p1 << 8 | p2
        if not 0 <= start <= len(file.content) - length:
            return self._status("out of range")
        return file.content[start : start + length] + _DONE

    def _verify(self, offered: bytes) -> bytes:
        if self._card.pin is None:
            return self._status("no PIN")
        if self.pin_tries == 0:
            return self._status("blocked")
        if not offered and self._card.is_uicc:
            return bytes([0x63, 0xC0 | self.pin_tries])
        if len(offered) != 8:
            return self._status("wrong length")
        self._unlocked = offered.rstrip(b"\xff") == self._card.pin.encode()
        self.pin_tries = 3 if self._unlocked else self.pin_tries - 1
        if self._unlocked:
            return _DONE
        if self._card.is_uicc:
            return bytes([0x63, 0xC0 | self.pin_tries])
        return self._status("denied" if self.pin_tries else "blocked")

    def _folder_header(self, number: int) -> bytes:
        has_pin = self._card.pin is not None
        if self._card.is_uicc:
            name = _tlv(0x84, USIM_AID) if number == USIM else _tlv(0x83, number.to_bytes(2))
            pins = _tlv(0xC6, _tlv(0x90, bytes([has_pin << 7])), _tlv(0x83, b"\x01"))
            return _tlv(0x62, _tlv(0x82, b"\x78\x21"), name, _tlv(0x8A, b"\x05"), pins)
        kind = 1 if number == MASTER else 2
        counts = [0x13 if has_pin else 0x93, 0, len(self.tree[number]), 4, 0, 0x80 | self.pin_tries, 0x8A, 0x83, 0x8A]
        return bytes(4) + number.to_bytes(2) + bytes([kind, 0, 0, 0, 0, 0, len(counts), *counts])

    def _file_header(self, number: int, file: File) -> bytes:
        size, name, length = len(file.content).to_bytes(2), number.to_bytes(2), file.record_length
        if self._card.is_uicc:
            descriptor = bytes([0x42, 0x21, 0, length, len(file.content) // length]) if length else b"\x41\x21"
            return _tlv(0x62, _tlv(0x82, descriptor), _tlv(0x83, name), _tlv(0x8A, b"\x05"), _tlv(0x80, size))
        access = 0x04 if file.public else 0x14
        return bytes(2) + size + name + bytes([4, 0, access, 0xFF, 0x44, 1, 2, bool(length), length])

    def _status(self, name: str) -> bytes:
        return bytes.fromhex(_STATUS[name][self._card.is_uicc])


def _tlv(tag: int, *parts: bytes) -> bytes:
    value = b"".join(parts)
    return bytes([tag, len(value)]) + value
