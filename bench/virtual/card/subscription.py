"""What is on the virtual card: correct cards that differ, and what each fault does to them."""

from dataclasses import dataclass, field

from bench.virtual.faults import Faults


@dataclass
class Subscription:
    iccid: str = "8942098000000000014"
    imsi: str = "230980000000001"
    is_uicc: bool = False
    # An id and whether it is active, or None for an empty place.
    groups: list[tuple[str, bool] | None] = field(
        default_factory=lambda: [("299", True), ("200", True), ("599", False), ("500", False)]
    )
    broadcasts: list[tuple[str, bool] | None] = field(default_factory=lambda: [("200", True), ("499", True)])
    idle_flags: bool = False  # the status of the empty places
    services_off: set[str] = field(default_factory=set)
    priorities: set[int] = field(default_factory=lambda: {0, 1, 2, 3, 4})
    auto_answer: set[int] = field(default_factory=lambda: {0, 1, 2, 3})
    networks: list[str] = field(default_factory=lambda: ["23098", "26210", "23291", "23199", "23001", "23002"])
    has_eirene: bool = True
    pin: str | None = None
    pin_tries: int = 3


def subscription(variant: str, faults: Faults) -> Subscription:
    """Each variant of the radio comes with another card."""
    card = Subscription()
    if variant == "polling":
        card.is_uicc, card.iccid, card.imsi = True, "89491000000000000017", "262100000000001"
        card.networks = ["26210", "23098", "22806", "26201"]
    elif variant == "eager":
        card.broadcasts = [("4990", False), *[None] * 48, ("499", True)]
        card.groups = [None, ("599", True), None, ("299", True)]
        card.idle_flags, card.has_eirene = True, False
        card.networks = ["23098", "", "26035", "20814", "23003"]
    _spoil(card, faults)
    return card


def _spoil(card: Subscription, faults: Faults) -> None:
    if "card-blank-imsi" in faults:
        card.imsi = ""
    if "card-without-499" in faults:
        card.broadcasts = _changed(card.broadcasts, "499", None)
        card.groups.append(("499", True))
    if "card-499-inactive" in faults:
        card.broadcasts = _changed(card.broadcasts, "499", ("499", False))
    if "card-299-inactive" in faults:
        card.groups = _changed(card.groups, "299", ("299", False))
    if "card-without-599" in faults:
        card.groups = _changed(card.groups, "599", None)
    if "card-vbs-off" in faults:
        card.services_off.add("VBS")
    if "card-without-priority-0" in faults:
        card.priorities.remove(0)
    if "card-no-auto-answer" in faults:
        card.auto_answer.remove(1)
    if "card-prefers-public" in faults:
        card.networks.insert(1, card.networks.pop())


def _changed(
    entries: list[tuple[str, bool] | None], number: str, new: tuple[str, bool] | None
) -> list[tuple[str, bool] | None]:
    return [new if entry and entry[0] == number else entry for entry in entries]
