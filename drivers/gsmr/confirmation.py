"""The user-to-user element with which a radio confirms an emergency call (EIRENE SRS 13.5)."""

from dataclasses import dataclass

CONFIRMATION_CENTRE = "1612"

_RECEIVER, _INITIATOR = 2, 3
_LENGTH = 13
_TICK_S = 0.1
_ACCEPTED, _FATAL = 0x00, 0x80


@dataclass(frozen=True)
class Confirmation:
    initiator: bool
    duration_s: float
    since_release_s: float
    priority: int | None  # of the call that is confirmed
    reference: str  # its area and its group

    @classmethod
    def parse(cls, user_information: bytes) -> "Confirmation | None":
        """Other elements, such as the functional number, may stand before it or after it."""
        rest = user_information[1:] if user_information[:1] == b"\0" else b""
        while len(rest) >= 2:
            tag, length, value, rest = rest[0], rest[1], rest[2 : 2 + rest[1]], rest[2 + rest[1] :]
            if tag in (_RECEIVER, _INITIATOR) and len(value) == length == _LENGTH:
                return cls(
                    initiator=tag == _INITIATOR,
                    duration_s=int.from_bytes(value[:3], "little") * _TICK_S,
                    since_release_s=int.from_bytes(value[3:7], "little") * _TICK_S,
                    priority=5 - value[7] if 1 <= value[7] <= 5 else None,
                    reference="".join(f"{byte & 15:X}{byte >> 4:X}" for byte in value[9:]).rstrip("F"),
                )
        return None


def centre_answer(confirmation: Confirmation | None) -> bytes:
    if confirmation is None:
        return bytes([0, _RECEIVER, _FATAL])
    return bytes([0, _INITIATOR if confirmation.initiator else _RECEIVER, _ACCEPTED])
