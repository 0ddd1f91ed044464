"""Functional numbers, which a radio registers by Follow Me (3GPP TS 23.094 annex B)."""

import re
from dataclasses import dataclass, field
from typing import Literal

OWN_MSISDN = "80000001"
OTHER_MSISDN = "80000002"  # of another radio in the network

Operation = Literal["register", "deregister", "force", "query"]
Outcome = Literal["registered", "deregistered", "holder", "taken", "not_registered", "not_holder", "refused"]
Message = Outcome | Literal["forced_off"]

# No source at hand confirms these, so a radio profile can replace each.
MESSAGES: dict[Message, str] = {
    "registered": "01",
    "deregistered": "02",
    "holder": "03 {msisdn}",
    "refused": "22",
    "taken": "61",
    "not_registered": "62",
    "not_holder": "63",
    "forced_off": "##214*{number}*88*{msisdn}*#",
}

_REQUEST = re.compile(r"(\*\*|##|\*#)214\*\+?([0-9]+)(?:\*(88)?(?:\*\+?([0-9]*)(?:\*[^#]*)?)?)?#")
_OPERATIONS: dict[str, Operation] = {"**": "register", "##": "deregister", "*#": "query"}


@dataclass(frozen=True)
class Request:
    operation: Operation
    number: str
    holder: str = ""  # whom a forced deregistration is to displace

    @classmethod
    def parse(cls, text: str) -> "Request | None":
        if (match := _REQUEST.fullmatch(text)) is None:
            return None
        forced = match[1] == "##" and match[3]
        return cls("force" if forced else _OPERATIONS[match[1]], match[2], match[4] or "")


def train_function(train_number: str) -> str:
    """The national number of a train's leading driver (EIRENE SRS 9)."""
    return f"2{train_number:0>5}01"


@dataclass
class FollowMe:
    """A number matches whatever international code stands before it, since the bench does not know the radio's."""

    holders: dict[str, str] = field(default_factory=dict)  # number: MSISDN
    refusing: bool = False
    notices: list[str] = field(default_factory=list)  # numbers taken from the radio, of which it has not been told

    def holder_of(self, number: str) -> str | None:
        return self.holders.get(self._known_as(number))

    def force_off(self, number: str) -> None:
        """The dispatcher's forced deregistration."""
        if self.holders.pop(known := self._known_as(number), None) == OWN_MSISDN:
            self.notices.append(known)

    def serve(self, request: Request) -> Outcome:
        holder = self.holder_of(request.number)
        if self.refusing:
            return "refused"
        if request.operation == "register":
            if holder not in (None, OWN_MSISDN):
                return "taken"
            self.holders[self._known_as(request.number)] = OWN_MSISDN
            return "registered"
        if holder is None:
            return "not_registered"
        if request.operation == "query":
            return "holder"
        if not (request.holder if request.operation == "force" else OWN_MSISDN).endswith(holder):
            return "not_holder"
        del self.holders[self._known_as(request.number)]
        return "deregistered"

    def _known_as(self, number: str) -> str:
        return next((each for each in self.holders if each.endswith(number) or number.endswith(each)), number)
