"""Which group calls the virtual radio joins by itself."""

from bench.virtual.faults import Faults
from bench.virtual.stop_logic import GROUP, GroupCall, Knowledge
from bench.virtual.tracker import LOWEST_PRIORITY
from bench.virtual.variants import Variant


def wants(call: GroupCall, known: Knowledge, variant: Variant, faults: Faults, stopped: bool) -> bool:
    if "no-auto-join" in faults or (stopped and "leaves-299" in faults):
        return False
    if variant.manners.deaf_in_trs and known.mode == "TRS":
        return False
    if known.lost_operator and "deaf-after-network-loss" in faults:
        return False
    outranks_all = call.priority == "0" and (known.joined is None or known.joined.priority != "0")
    if variant.module.leaves_the_join and call.is_emergency and outranks_all:
        return False
    if call.is_emergency:
        busy = (known.talking_to and "busy-in-call" in faults) or (known.joined and "busy-in-group-call" in faults)
        busy = busy or (known.originator and "busy-in-own-group-call" in faults)
        return not known.in_emergency_call and not busy
    if variant.manners.joins_only_299:
        return False
    ours = call.group == "200" or (call.service, call.group) == (GROUP, "599")
    if known.joined is not None:
        return ours and known.in_emergency_call and "leaves-299-for-group" in faults
    if known.talking_to:
        outranks = (call.priority or LOWEST_PRIORITY) < known.talking_at
        return ours and outranks and "no-pre-emption-by-group" not in faults
    return ours or variant.joins_any_call
