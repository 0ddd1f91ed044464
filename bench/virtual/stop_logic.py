"""What the virtual radio knows, and whether that is a STOP."""

from dataclasses import dataclass, field
from typing import NamedTuple

from bench.virtual.faults import Faults
from bench.virtual.logbook import Arrival, Logbook

GROUP, BROADCAST = "17", "18"
LATE_S = 1.6  # a little under late_s of radio.yaml, and longer than any other wait between two calls


class GroupCall(NamedTuple):
    service: str
    group: str
    area: str
    priority: str  # empty if none was given

    @property
    def is_emergency(self) -> bool:
        return (self.service, self.group) == (GROUP, "299")

    @property
    def is_stop(self) -> bool:
        return (self.service, self.group) == (BROADCAST, "499")


@dataclass
class Knowledge:
    """Lost at power-off."""

    operator: str = ""
    roaming: bool = False
    been_abroad: bool = False
    registered_at: float = 0.0
    mode: str = "TRAIN"
    calls: dict[GroupCall, float] = field(default_factory=dict)  # in order of arrival, with the time of the last news
    ended: set[GroupCall] = field(default_factory=set)
    found_running: set[GroupCall] = field(default_factory=set)
    joined: GroupCall | None = None
    talking_to: str = ""
    talking_at: str = ""  # that call's priority
    called_at: str = ""  # the priority of a point-to-point call that rings
    lost_operator: str = ""
    originator: bool = False  # of the call that it has joined
    cell: str = ""  # in hex, where it has asked to be told
    holds_ptt: bool = False
    caller: str = ""
    joined_at: float = 0.0
    logbook: Logbook = field(default_factory=Logbook)
    arrivals: dict[GroupCall, Arrival] = field(default_factory=dict)
    cut_off: set[GroupCall] = field(default_factory=set)  # by the last loss of coverage
    # Only a fault sets these.
    muted: bool = False
    ignores_stop: bool = False
    brakes_late: bool = False
    hides_stop: bool = False
    stray_text: str = ""  # on the display

    @property
    def in_gsmr_cz(self) -> bool:
        return self.operator in ("23098", "GSM-R CZ")

    @property
    def in_emergency_call(self) -> bool:
        return self.joined is not None and self.joined.is_emergency

    @property
    def has_a_train_number(self) -> bool:
        changes = [each for each in self.logbook.events if each.startswith("train-number")]
        return changes[-1:] == ["train-number"]

    @property
    def hears_stop(self) -> bool:
        return any(call.is_stop for call in self.calls)


def is_stop(known: Knowledge, faults: Faults) -> bool:
    if known.ignores_stop or not _enabled(known, faults):
        return False
    if ("brakes-on-299" in faults and known.in_emergency_call) or ("brakes-on-499" in faults and known.hears_stop):
        return True
    if known.originator and "no-stop-in-own-299" in faults:
        return False
    areas = _emergency_areas(known, faults)
    if "area-in-16-bits" in faults:
        areas = {f"{int(area) & 0xFFFF:05}" for area in areas}
    return any(_same_area(call.area, area, faults) for call in _stop_broadcasts(known, faults) for area in areas)


def _same_area(one: str, other: str, faults: Faults) -> bool:
    return one == other or "ignores-area" in faults or (one[1:] == other[1:] and "near-miss-area" in faults)


def _enabled(known: Knowledge, faults: Faults) -> bool:
    czech = known.operator.startswith("230") or known.operator.endswith("CZ")
    in_network = known.in_gsmr_cz or ("brakes-in-czech-public" if czech else "brakes-abroad") in faults
    in_network |= not known.roaming and "brakes-where-sim-is-home" in faults
    in_network |= known.operator.startswith("2309") and "near-miss-network" in faults
    in_mode = {
        "TRAIN": True,
        "SIMPLEX": "no-stop-in-simplex" not in faults,
        "SHUNT": "brakes-in-shunting" in faults,
        "TRS": "brakes-in-trs" in faults,
    }[known.mode]
    wrongly_off = (known.roaming and "home-sim-only" in faults) or (known.been_abroad and "off-after-abroad" in faults)
    return in_network and in_mode and not wrongly_off


def _emergency_areas(known: Knowledge, faults: Faults) -> set[str]:
    calls = [known.joined] if known.joined else []
    if "any-call-will-do" in faults and (known.talking_to or (known.joined and not known.joined.is_stop)):
        return {call.area for call in known.calls}
    if "brakes-before-join" in faults:
        calls += known.calls
    if "remembers-299" in faults:
        calls += known.ended
    return {call.area for call in calls if call.is_emergency}


def _stop_broadcasts(known: Knowledge, faults: Faults) -> list[GroupCall]:
    calls = [*known.calls, *(known.ended if "remembers-499" in faults else ())]
    if "needs-299-first" in faults or (known.mode == "SIMPLEX" and "order-matters-in-simplex" in faults):
        calls = calls[1:]
    if "first-499-only" in faults:
        calls = [call for call in calls if call.is_stop][:1]
    if known.joined and "no-stop-when-late" in faults:
        calls = [call for call in calls if known.arrivals[call].at - known.arrivals[known.joined].at < LATE_S]
    mistaken = {"477": "brakes-on-477", "498": "near-miss-number"}
    unheard = {"3": "deaf-at-priority-3", "": "needs-a-priority"}
    return [
        call
        for call in calls
        if (call.service == BROADCAST or "takes-group-499" in faults)
        and (call.group == "499" or (call.group in mistaken and mistaken[call.group] in faults))
        and not (call.priority in unheard and unheard[call.priority] in faults)
        and (call.priority == "1" or "priority-1-only" not in faults)
        and (call not in known.found_running or "misses-running-calls" not in faults)
    ]
