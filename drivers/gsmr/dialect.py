"""How one vendor's module differs from another's."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from drivers.gsmr.follow_me import MESSAGES, Message


@dataclass(frozen=True)
class Dialect:
    ring_s: float = 1.0
    banner: Sequence[str] = ()
    commands: Mapping[str, Sequence[str]] = field(default_factory=dict)  # command, where * is any text: its answer
    operator_names: Mapping[str, str] = field(default_factory=dict)
    quoted_ids: bool = False
    follow_me: Mapping[Message, str] = field(default_factory=MESSAGES.copy)

    def vendor_answer(self, command_text: str) -> Sequence[str] | None:
        for pattern, answer in self.commands.items():
            pieces = re.sub("^AT", "", pattern.upper()).replace(" ", "").split("*")
            if re.fullmatch(".*".join(map(re.escape, pieces)), command_text.upper().replace(" ", "")):
                return answer
        return None

    def group_id(self, digits: str) -> str:
        return f'"{digits}"' if self.quoted_ids else digits
