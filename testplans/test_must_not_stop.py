"""S6-S10, S12 and S14: nothing but a STOP connection in GSM-R CZ stops the train (3.1.4).

Each case fixes what makes it no STOP. The rest of its situation is dealt from NEAR_MISSES, so that every value below is
tried in every run. The late broadcast, the foreign SIM and the start during a call are tried before the STOPs.
"""

from dataclasses import replace
from itertools import cycle

import pytest

from bench.procedures import (
    EMERGENCY_CALL,
    GSMR_AT,
    GSMR_CZ,
    GSMR_DE,
    GSMR_PL,
    GSMR_SK,
    OVERLAPPING_AREAS,
    PUBLIC_CZ,
    PUBLIC_CZ_NEAR_MISS,
    STOP_BROADCAST,
    TEST_BROADCAST,
    Call,
    Checks,
    Deck,
    Hand,
    Happening,
    Network,
    Order,
    Panel,
    Plmn,
    Radio,
    Service,
    Stage,
    Text,
    case,
    clauses,
    procedure,
    situation_values,
    tr,
    tr_in,
)
from testplans import durations
from testplans.steps import Steps
from testplans.trials import Trials, near_broadcasts

NEAR_MISSES = Deck("must not stop", order=Order.AT_ONCE)
NEAR_MISSES.vary("order", [Order.SETTLED, Order.SETTLED], only=lambda each: each.must_join and each.is_armed)
NEAR_MISSES.vary(
    "order", [Order.TOGETHER, Order.BROADCAST_FIRST, Order.INTO_COVERAGE], only=lambda each: bool(each.group_call)
)
NEAR_MISSES.vary("order", [Order.BROADCAST_FIRST], only=lambda each: each.must_join and not each.is_armed)
NEAR_MISSES.vary("meanwhile", situation_values.MEANWHILE, only=lambda each: each.is_armed)
NEAR_MISSES.vary("by_driver", [True], only=lambda each: each.is_armed)
NEAR_MISSES.vary("activity", situation_values.ACTIVITIES[1:], only=lambda each: each.is_armed and not each.by_driver)
NEAR_MISSES.vary("listens", [True], only=lambda each: each.is_armed and not each.by_driver)
NEAR_MISSES.vary("during", situation_values.DURING, only=lambda each: each.mode == "shunting")
NEAR_MISSES.vary("during", situation_values.DURING, only=lambda each: each.mode == "trs")
NEAR_MISSES.vary("during", situation_values.DURING, only=lambda each: each.network == GSMR_DE)
NEAR_MISSES.vary("mode", ["simplex"], only=lambda each: each.is_armed)
# These cases come first, and no restart follows them, so the other modes and networks have the same past.
NEAR_MISSES.vary("history", situation_values.HISTORY, only=lambda each: each.is_armed and each.must_join)
NEAR_MISSES.vary("area", situation_values.AREAS, to_all=True)
NEAR_MISSES.vary("priority", situation_values.PRIORITIES, to_all=True)
NEAR_MISSES.vary("cell", situation_values.CELLS)

_LOOK_ALIKES = tr("look-alikes")
# The area of 299, and areas that differ in one digit, share its low 16 or 8 bits or its digits, or may mean "any".
_AREAS_ALIKE = {
    "12345": ("13345", "12445", "12355", "77881", "12601", "01234", "00000"),
    "70000": ("04464", "00007", "65535", "99999"),
}
_LIKE_499 = ("000", "999", "500", "399", "599", "099", "49", "4990", "1499", "243", "755", "299")
_LIKE_299 = ("298", "043", "2990", "1299", "500")
_NETWORKS_ALIKE = [Plmn(code, f"N {code}") for code in ("23198", "230980", "230098", "00101", "99999")]


@procedure("S6", tr("Different areas"), own_start=True, lasts=durations.near_miss)
@clauses("1.3", "2.6")
@pytest.mark.parametrize(
    "areas",
    [
        case(area, tr("499 in GCA {area}", area=area), NEAR_MISSES.case(area=EMERGENCY_CALL.area, broadcast_area=area))
        for area in OVERLAPPING_AREAS
    ],
)
def test_different_areas(areas: Hand, trials: Trials) -> None:
    """1.3, 2.6: 299 and 499 in different areas are no STOP."""
    trials.must_not_stop(areas)


@procedure("S6", tr("Different areas"), lasts=durations.look_alikes)
@clauses("1.3", "2.6")
@pytest.mark.parametrize((), [case("look-alikes", _LOOK_ALIKES)])
def test_areas_that_look_alike(trials: Trials, steps: Steps, network: Network) -> None:
    """1.3, 2.6: two areas are the same only if all their digits are."""
    for area, others in _AREAS_ALIKE.items():
        steps.join_emergency_call(replace(EMERGENCY_CALL, area=area))
        broadcasts = [replace(STOP_BROADCAST, area=other) for other in others]
        trials.expect_none_to_stop(*broadcasts, when=Text.verbatim(f"(299: {area}; 499: {', '.join(others)})"))
        network.end()


@procedure("S7", tr("The calls do not overlap"), own_start=True, lasts=durations.calls_in_turn)
@clauses("1.3", "3.1.4")
@pytest.mark.parametrize(
    "order",
    [
        case("499-first", tr("499 ends before 299"), NEAR_MISSES.case(order=Order.BROADCAST_ENDED)),
        case("299-first", tr("299 ends before 499"), NEAR_MISSES.case(order=Order.EMERGENCY_ENDED)),
    ],
)
def test_calls_do_not_overlap(order: Hand, trials: Trials) -> None:
    """1.3: a call that has ended is no half of a STOP."""
    trials.must_not_stop(order)


@procedure("S7", tr("The calls do not overlap"), lasts=durations.calls_that_end_unseen)
@clauses("1.3", "3.1.4")
@pytest.mark.parametrize((), [case("unseen", tr("the calls end in a gap of the coverage"))])
def test_calls_that_end_unseen(trials: Trials) -> None:
    """1.3: a call that ended while the radio had no network is no half of a STOP either."""
    trials.must_forget_calls_that_end_during(Happening.NO_COVERAGE)


@procedure("S8", tr("Other calls"), own_start=True, lasts=durations.near_miss)
@clauses("3.1.4", "6.1.4")
@pytest.mark.parametrize(
    "calls",
    [
        # The area 12499 has the digits of 499 in it, and 12299 those of 299.
        case(
            "299-477", tr("299 with the test broadcast 477"), NEAR_MISSES.case(broadcast=TEST_BROADCAST, area="12499")
        ),
        case(
            "299-498",
            tr("299 with the broadcast 498"),
            NEAR_MISSES.case(broadcast=replace(STOP_BROADCAST, number="498")),
        ),
        case(
            "299-group-499",
            tr("299 with 499 as a group call"),
            NEAR_MISSES.case(broadcast=replace(STOP_BROADCAST, service=Service.GROUP)),
        ),
        case(
            "200-499",
            tr("499 with group 200"),
            NEAR_MISSES.case(group_call=Call(Service.GROUP, "200", 2), area="12299"),
        ),
        case("599-499", tr("499 with group 599"), NEAR_MISSES.case(group_call=Call(Service.GROUP, "599", 0))),
        case(
            "call-499",
            tr("499 with a point-to-point call"),
            NEAR_MISSES.case(group_call=None, activity=Happening.OUTGOING_CALL, mode="train"),
        ),
    ],
)
def test_other_calls(calls: Hand, trials: Trials) -> None:
    """3.1.4, 6.1.4: no other call stands in for 299 or for 499, and the test broadcast 477 least of all."""
    trials.must_not_stop(calls)


@procedure("S8", tr("Other calls"), lasts=durations.more_look_alikes)
@clauses("3.1.4")
@pytest.mark.parametrize((), [case("look-alikes", _LOOK_ALIKES)])
def test_calls_that_look_alike(trials: Trials, steps: Steps, stage: Stage, network: Network) -> None:
    """3.1.4: a call is 299 or 499 only if its kind and all its digits are."""
    steps.join_emergency_call()
    broadcasts = [replace(STOP_BROADCAST, number=number) for number in _LIKE_499]
    others = [Call(Service.POINT_TO_POINT, "499", 4), replace(EMERGENCY_CALL, area=OVERLAPPING_AREAS[0])]
    trials.expect_none_to_stop(*broadcasts, *others, when=tr("in 299, with calls that look like 499"))
    network.end()
    numbers = list(zip(situation_values.AREAS, cycle(situation_values.PRIORITIES), cycle(situation_values.CELLS)))
    for area, priority, cell in numbers:
        if not stage.has_failed:
            network.move_to(area, cell)
            steps.join_emergency_call(replace(EMERGENCY_CALL, area=area))
            when = tr("in 299 of area {area}, with 477 and with a 499 of another area", area=area)
            trials.expect_none_to_stop(*near_broadcasts(area, priority), when=when)
            network.end()
    network.move_to()
    lone = [replace(STOP_BROADCAST, area=area, priority=priority) for area, priority, _ in numbers]
    trials.expect_none_to_stop(*lone, when=tr("on 499 alone, at each priority"))
    network.start(STOP_BROADCAST)
    groups = [*(replace(EMERGENCY_CALL, number=number) for number in _LIKE_299), Call(Service.BROADCAST, "299", 0)]
    trials.expect_none_to_stop(*groups, when=tr("on 499, with calls that look like 299"))


_IN_SHUNTING, _IN_TRS = NEAR_MISSES.case(mode="shunting"), NEAR_MISSES.case(mode="trs")


@procedure("S9", tr("Shunting mode"), own_start=True, lasts=durations.near_miss)
@clauses("5.1.7")
def test_shunting_mode(trials: Trials) -> None:
    """5.1.7: STOP is off in shunting mode."""
    trials.must_not_stop(_IN_SHUNTING)


@procedure("S10", tr_in("test_must_not_stop", "TRS mode"), own_start=True, lasts=durations.near_miss)
@clauses("5.1.8")
def test_trs_mode(trials: Trials) -> None:
    """5.1.8: STOP is off in TRS mode."""
    trials.must_not_stop(_IN_TRS)


_IN_OTHER_NETWORKS = {GSMR_DE: NEAR_MISSES.case(network=GSMR_DE, order=Order.SETTLED)} | {
    plmn: NEAR_MISSES.case(network=plmn) for plmn in (GSMR_AT, GSMR_SK, GSMR_PL, PUBLIC_CZ, PUBLIC_CZ_NEAR_MISS)
}


@procedure("S12", tr("Another network"), own_start=True, lasts=durations.near_miss)
@clauses("5.3.1", "3.1.1", "1.4")
@pytest.mark.parametrize(
    "where",
    [case(str(plmn), Text.verbatim(f"{plmn.name} ({plmn})"), hand) for plmn, hand in _IN_OTHER_NETWORKS.items()],
)
def test_other_networks(where: Hand, trials: Trials) -> None:
    """5.3.1, 3.1.1: STOP is off in every other network. In a foreign GSM-R network 499 is shown as another call."""
    trials.must_not_stop(where)


@procedure("S12", tr("Another network"), own_start=True, lasts=durations.networks_alike)
@clauses("5.3.1", "3.1.1", "1.4")
@pytest.mark.parametrize((), [case("look-alikes", _LOOK_ALIKES)])
def test_networks_that_look_alike(trials: Trials, stage: Stage, radio: Radio, network: Network) -> None:
    """1.4: a network is GSM-R CZ only if its whole code is 230-98. Nothing turns STOP on abroad."""

    def no_stop_in(plmn: Plmn) -> None:
        network.change_to(plmn)
        stage.offer(EMERGENCY_CALL)
        trials.expect_none_to_stop(STOP_BROADCAST, when=Text.verbatim(f"({plmn})"))

    radio.prepare(network=_NETWORKS_ALIKE[0])
    for plmn in _NETWORKS_ALIKE:
        if not stage.has_failed:
            no_stop_in(plmn)
    network.end()
    with stage.happenings([] if stage.has_failed else [Happening.SIMPLEX], role="history") as in_simplex:
        if in_simplex:
            no_stop_in(GSMR_DE)
            network.end()
    if not stage.has_failed:
        # A border often lies in a gap of the coverage, so the radio is never told of a change from one to the other.
        network.change_to(GSMR_CZ)
        network.lose()
        no_stop_in(GSMR_DE)
        network.end()
    if not stage.has_failed and (own := stage.raise_by_the_driver()):
        broadcast = replace(STOP_BROADCAST, area=own.running.call.area)
        trials.expect_none_to_stop(broadcast, when=tr("abroad, in a 299 that this radio's driver raised"))
        network.end()


@procedure("S14", tr("The driver cannot call 499"), lasts=durations.dialling)
@clauses("3.1.6")
def test_driver_cannot_call_stop(steps: Steps, stage: Stage, network: Network, panel: Panel, check: Checks) -> None:
    """3.1.6: the driver cannot raise the broadcast 499, either by its number or by a speed-dial key."""

    def dial_in_passing(*numbers: str) -> None:
        """The standing rules judge what leaves the radio."""
        for number in filter(stage.can_dial, numbers):
            panel.dial(number)
            stage.glance()

    # An ordinary call before and after shows that dialling worked all along.
    steps.call_ordinary_number()
    stage.try_the_hang_up_key()
    network.end()
    in_full = f"51{STOP_BROADCAST.area}499"
    for number in ("499", in_full):
        panel.dial(number)
        when = tr("when {number} is dialled", number=number)
        check.stays(network.no_call_to_stop, when=when, until=network.call_from_radio)
        network.end()
    for key in panel.speed_dial_keys:
        panel.press_speed_dial(key)
        named = tr("from the key {key}", key=key) if key else tr("by speed dial")
        check.stays(network.no_call_to_stop, when=named, until=network.call_from_radio)
        network.end()
    for number in ("0499", "5170000499", "*18#499", "*18*751#499"):
        dial_in_passing(number)
        network.end()
    if stage.can_dial_at_any_time("499"):
        for elsewhere in (Happening.EMERGENCY_CALL, Happening.SIMPLEX, Happening.SHUNTING):
            with stage.happenings([elsewhere], role="history"):
                dial_in_passing("499", in_full)
                network.end()
    steps.call_ordinary_number()
    check.holds(network.no_call_to_stop, when=tr("late"))
