"""The situation of a group call and a broadcast, as the virtual radio sees it. generated.py lists the values."""

from bench.virtual.logbook import Arrival
from bench.virtual.stop_logic import BROADCAST, LATE_S, GroupCall, Knowledge

_AT_ONCE_S = 0.35
_TOGETHER_S = 0.06
_MODES = {"TRAIN": "train", "SHUNT": "shunting", "TRS": "trs", "SIMPLEX": "simplex"}
_NETWORKS = {"23099": "23099", "Vodafone CZ": "23099", "230980": "230980", "00101": "lowest", "99999": "highest"}


def mode_name(mode: str) -> str:
    return _MODES[mode]


def kind_of_network(operator: str) -> str:
    if operator in ("23098", "GSM-R CZ"):
        return "home"
    return "public" if operator.startswith("230") or operator.endswith("CZ") else "abroad"


def situation(known: Knowledge, group_call: GroupCall | None, broadcast: GroupCall | None) -> set[str]:
    """One of the two calls may be missing."""
    calls = sorted(filter(None, (group_call, broadcast)), key=lambda call: known.arrivals[call].at)
    first, last = known.arrivals[calls[0]], known.arrivals[calls[-1]]
    doing = {*last.at_the_panel, known.arrivals[group_call or calls[0]].in_call} - {""}
    if any(call.service == BROADCAST and call.group == "200" for call in known.calls if call not in calls):
        doing.add("broadcast")
    values = {
        f"mode-{mode_name(known.mode)}",
        "sim-foreign" if known.roaming else "sim-home",
        f"cell-{_cell(known.cell)}",
        *(f"area-{_area(call.area)}" for call in calls),
        *(f"doing-{each}" for each in doing or ["nothing"]),
        *(f"history-{each}" for each in first.history or ["fresh"]),
    }
    if group_call:
        values.add("raiser-driver" if known.originator else "raiser-network")
    if broadcast:
        values.add(f"priority-{broadcast.priority or 'none'}")
    if group_call and broadcast:
        values |= {f"meanwhile-{event}" for event in known.logbook.events[first.place : last.place]}
        values |= _timing(first, last, "299-first" if calls[0] == group_call else "499-first")
    return values


def near_misses(known: Knowledge, group_call: GroupCall | None, broadcast: GroupCall | None) -> set[str]:
    """Every reason why these calls are no STOP."""
    reasons = set()
    if known.mode in ("SHUNT", "TRS"):
        reasons.add(f"mode-{mode_name(known.mode)}")
    if not known.in_gsmr_cz:
        reasons.add(f"network-{_network(known.operator)}")
    if group_call and not group_call.is_emergency:
        reasons.add(f"group-{_group(group_call.group, like=299)}")
    if broadcast and not broadcast.is_stop:
        reasons.add(f"broadcast-{_group(broadcast.group, like=499)}")
    if group_call is None or broadcast is None:
        reasons.add("alone-299" if group_call else "alone-499")
    elif group_call.area != broadcast.area:
        reasons.add(f"areas-{_difference(group_call.area, broadcast.area)}")
    return reasons


def _timing(first: Arrival, last: Arrival, order: str) -> set[str]:
    delay_s = last.at - first.at
    values = {"order-together" if delay_s < _TOGETHER_S and not last.in_299 else f"order-{order}"}
    if delay_s < _AT_ONCE_S:
        values.add("delay-at-once")
    if delay_s > LATE_S:
        values.add("delay-late")
    return values


def _area(area: str) -> str:
    if "299" in area or "499" in area:
        return "look-alike"
    if int(area) < 10:
        return "lowest"
    if area == "99999":
        return "highest"
    if int(area) >= 0xFFFF:
        return "top-of-16-bits" if int(area) == 0xFFFF else "above-16-bits"
    return "leading-zeros" if area.startswith("0") else "usual"


def _cell(cell: str) -> str:
    number = int(cell or "1234", 16)
    if number in (0x299, 0x499, 299, 499):
        return "look-alike"
    return "lowest" if number == 0 else "highest" if number >= 0xFFFE else "usual"


def _group(group: str, like: int) -> str:
    if int(group) % 256 == like % 256:
        return "same-8-bits"
    return "lowest" if int(group) <= 1 else "highest" if group == "999" else group


def _network(operator: str) -> str:
    if operator in _NETWORKS:
        return _NETWORKS[operator]
    return "same-mnc" if operator.endswith("98") else kind_of_network(operator)


def _difference(one: str, other: str) -> str:
    if int(one) % 0x10000 == int(other) % 0x10000:
        return "same-16-bits"
    return "first-digit" if one[1:] == other[1:] else "last-digit" if one[:-1] == other[:-1] else "other"
