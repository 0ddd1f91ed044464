"""What a seed deals out, and how a failure is narrowed."""

from itertools import combinations

import pytest

from bench.radio.situations import values
from bench.radio.situations.narrowing import narrow
from bench.radio.situations.pairs import MUST_STOP, ShareOfPairs, near_miss_pairs, possible_pairs, stop_pairs
from bench.radio.situations.situation import Aspect, described
from drivers.gsmr.calls import STOP_BROADCAST
from testplans.test_must_not_stop import NEAR_MISSES
from testplans.test_must_stop import STOPS

EVERY_VALUE = {
    Aspect(name, value)
    for name, listed in {
        "by_driver": [True],
        "listens": [True],
        # A STOP meets the digits between its calls, and the driver's group call before them.
        "activity": set(values.ACTIVITIES) - {values.Happening.DIGITS, values.Happening.OWN_GROUP_CALL},
        "meanwhile": set(values.MEANWHILE) - {values.Happening.NO_COVERAGE},
        "history": values.HISTORY,
        "area": values.AREAS,
        "priority": [0, 2, 3, 4, None],
        "cell": values.CELLS,
        "mode": ["simplex"],
    }.items()
    for value in listed
}


@pytest.mark.parametrize("deck", [STOPS, NEAR_MISSES])
def test_every_seed_deals_every_value_and_no_two_cases_alike(deck):
    for seed in range(-2, 8):
        dealt = deck.deal(seed)
        assert {each for situation in dealt for each in situation.aspects} >= EVERY_VALUE
        assert all(each.is_possible and each.suits_any_radio and described(each.aspects).cs for each in dealt)
        assert len(set(dealt)) == len(dealt)
    assert deck.deal(0) != deck.deal(1)


def test_the_stops_hold_each_mode_with_each_sim():
    assert len({(each.mode, each.sim) for each in STOPS.deal(3)}) == 4


def test_no_near_miss_is_a_stop():
    in_turn = (values.Order.BROADCAST_ENDED, values.Order.EMERGENCY_ENDED)
    for each in [*NEAR_MISSES.deal(1), *near_miss_pairs(1)]:
        is_paired = each.must_join and each.broadcast == STOP_BROADCAST and each.calls[1].area == each.area
        assert not (each.is_armed and is_paired) or each.order in in_turn


def test_the_shares_hold_every_possible_pair():
    stops = [each for place in range(32) for each, is_stop in ShareOfPairs(place, 32).trials(1) if is_stop]
    assert stops == stop_pairs(1)

    def has(situation, aspect):
        value = getattr(situation, aspect.name)
        return aspect.value in value if aspect.stacks else aspect.value == value

    assert all(any(all(has(each, one) for one in pair) for each in stops) for pair in possible_pairs(MUST_STOP))


@pytest.mark.parametrize("cause", [(), *combinations(range(7), 1), (0, 6), (2, 4), (4, 5)])
def test_a_failure_is_narrowed_to_its_cause(cause):
    assert tuple(narrow(range(7), lambda some: set(cause) <= set(some))) == cause


def test_a_failure_that_does_not_come_back_has_no_cause():
    assert narrow(range(7), lambda _: False) is None
