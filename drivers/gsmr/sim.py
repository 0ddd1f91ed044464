"""The card in the emulated module, with the "Cab radio" profile of TS 3/2014-S 2.7."""

from dataclasses import dataclass, field

from drivers.gsmr.calls import Call, Service
from drivers.gsmr.network import Plmn

_GROUP_SLOTS = 50
_LEVEL_0_MASK = 0x04  # the two bits below it are the levels A and B


def _cab_radio_groups() -> dict[Service, dict[str, bool]]:
    return {
        Service.GROUP: {"299": True, "200": True, "599": True, "500": True},
        Service.BROADCAST: {"499": True, "200": True},
    }


@dataclass
class Sim:
    issuer: Plmn
    groups: dict[Service, dict[str, bool]] = field(default_factory=_cab_radio_groups)  # id: is it switched on?
    priorities: tuple[int, ...] = (0, 1, 2, 3, 4)
    auto_answer: set[int] = field(default_factory=lambda: {0, 1, 2, 3})
    fast_setup: set[int] = field(default_factory=lambda: {0})

    @property
    def imsi(self) -> str:
        return f"{self.issuer.code}0000000001"

    @property
    def iccid(self) -> str:
        return f"89{self.issuer.code}000000000001"

    def accepts(self, call: Call) -> bool:
        return not call.is_group or self.groups[call.service].get(call.number, False)

    def files(self) -> dict[int, bytes]:
        """The transparent files by their ids."""
        return {
            0x2FE2: _swapped_bcd(self.iccid, 10),
            0x6F07: b"\x08" + _swapped_bcd("9" + self.imsi, 8),
            0x6F38: bytes(5) + b"\xff",  # services 21-24: VGCS, VBS, eMLPP and auto-answer
            0x6FB1: self._id_list(Service.GROUP),
            0x6FB2: self._status(Service.GROUP),
            0x6FB3: self._id_list(Service.BROADCAST),
            0x6FB4: self._status(Service.BROADCAST),
            0x6FB5: bytes([_level_mask(set(self.priorities)), _level_mask(self.fast_setup)]),
            0x6FB6: bytes([_level_mask(self.auto_answer)]),
        }

    def update(self, file_id: int, content: bytes) -> bool:
        """Replace a file. False where that takes the issuer's key."""
        if file_id == 0x6FB6:
            self.auto_answer = {level for level in range(5) if content[0] & _LEVEL_0_MASK << level}
            return True
        service = {0x6FB2: Service.GROUP, 0x6FB4: Service.BROADCAST}.get(file_id)
        if service is None:
            return False
        flags = int.from_bytes(content, "little")
        self.groups[service] = {group: bool(flags >> slot & 1) for slot, group in enumerate(self.groups[service])}
        return True

    def _id_list(self, service: Service) -> bytes:
        return b"".join(_swapped_bcd(group, 4) for group in self.groups[service]).ljust(4 * _GROUP_SLOTS, b"\xff")

    def _status(self, service: Service) -> bytes:
        flags = sum(active << slot for slot, active in enumerate(self.groups[service].values()))
        return (flags | 0x3F << _GROUP_SLOTS).to_bytes(7, "little")


def _swapped_bcd(digits: str, size: int) -> bytes:
    padded = digits.ljust(2 * size, "F")
    return bytes.fromhex("".join(padded[index + 1] + padded[index] for index in range(0, len(padded), 2)))


def _level_mask(levels: set[int]) -> int:
    return sum(_LEVEL_0_MASK << level for level in levels)
