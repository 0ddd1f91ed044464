"""Few situations that between them hold every possible pair of values."""

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import combinations
from typing import Any

from bench.radio.situations.deck import shuffled
from bench.radio.situations.situation import Aspect, Situation
from bench.radio.situations.values import (
    ACTIVITIES,
    AREAS,
    CELLS,
    DISTURBANCES,
    DURING,
    HISTORY,
    MEANWHILE,
    PRIORITIES,
    Order,
)
from drivers.gsmr.calls import HOME_AREA, TEST_BROADCAST
from drivers.gsmr.network import GSMR_CZ, GSMR_DE, OVERLAPPING_AREAS, PUBLIC_CZ

Table = dict[str, Sequence[Any]]
Pair = frozenset[Aspect]

_MOST_STACKED = 4  # values of one kind in one situation
_ORDERS = (Order.SETTLED, Order.AT_ONCE, Order.LATE, Order.TOGETHER, Order.BROADCAST_FIRST, Order.INTO_COVERAGE)
_SHARED: Table = {
    "by_driver": (False, True),
    "activity": (None, *ACTIVITIES),
    "listens": (False, True),
    "meanwhile": MEANWHILE,
    "history": HISTORY,
    "area": (HOME_AREA, *AREAS),
    "priority": PRIORITIES,
    "cell": (None, *CELLS[:3]),
    "fresh": (False, True),
    "sim": (GSMR_CZ, GSMR_DE),
}
MUST_STOP: Table = _SHARED | {
    "order": (*_ORDERS, Order.BROADCAST_LONG_BEFORE, Order.JOIN_REFUSED, Order.POWER_ON),
    "mode": ("train", "simplex"),
    "after": DISTURBANCES,
}
MUST_NOT_STOP: Table = _SHARED | {
    "order": _ORDERS,
    "during": DURING,
    "mode": ("train", "simplex", "shunting", "trs"),
    "network": (GSMR_CZ, GSMR_DE, PUBLIC_CZ),
}


@cache
def stop_pairs(seed: int) -> list[Situation]:
    return covering(MUST_STOP, random.Random(f"must stop/{seed}"))


@cache
def near_miss_pairs(seed: int) -> list[Situation]:
    """Where neither the mode nor the network inhibits STOP, the broadcast is the wrong one or in the wrong area."""
    misses: list[Callable[[Situation], Situation]] = [
        lambda each: replace(each, broadcast=TEST_BROADCAST),
        lambda each: replace(each, broadcast_area=OVERLAPPING_AREAS[0]),
    ]
    found = covering(MUST_NOT_STOP, random.Random(f"must not stop/{seed}"))
    return [
        replace(misses[place % len(misses)](each), fixed=frozenset({"broadcast", "broadcast_area"}))
        if each.is_armed
        else replace(each, fixed=frozenset({"mode", "network"}))
        for place, each in enumerate(found)
    ]


def possible_pairs(table: Table) -> list[Pair]:
    aspects = [Aspect(name, value) for name, values in table.items() for value in values]
    mixed = (each for each in combinations(aspects, 2) if each[0].name != each[1].name)
    return [frozenset(each) for each in mixed if Situation().having(*each).is_possible]


def covering(table: Table, generator: random.Random) -> list[Situation]:
    """Each begins with a pair that is still missing, and takes the values that add the most others.

    They come sorted by SIM, since a change of that costs a restart.
    """
    pairs, found = shuffled(possible_pairs(table), generator), []
    missing = set(pairs)
    for pair in (each for each in pairs if each in missing):
        chosen = sorted(pair, key=lambda each: each.name)
        for name in sorted(shuffled(table, generator), key=lambda each: Aspect(each, None).stacks):
            options = [Aspect(name, value) for value in shuffled(table[name], generator)]
            while (best := _best(options, chosen, missing)) is not None:
                chosen.append(best)
        missing -= set(map(frozenset, combinations(chosen, 2)))
        found.append(Situation().having(*chosen))
    return sorted(found, key=lambda each: each.sim != GSMR_CZ)


def _best(options: list[Aspect], chosen: list[Aspect], missing: set[Pair]) -> Aspect | None:
    kind = options[0]
    if sum(each.name == kind.name for each in chosen) >= (_MOST_STACKED if kind.stacks else 1):
        return None
    gains = {
        each: sum(frozenset((each, other)) in missing for other in chosen) for each in options if each not in chosen
    }
    ranked = sorted((each for each in gains if gains[each] or not kind.stacks), key=lambda each: -gains[each])
    return next((each for each in ranked if Situation().having(*chosen, each).is_possible), None)


@dataclass(frozen=True)
class ShareOfPairs:
    """The pairs are shared out among a fixed number of cases, to keep short what a spoilt measurement repeats."""

    place: int
    count: int

    def trials(self, seed: int) -> list[tuple[Situation, bool]]:
        """Each with whether it is a STOP. Those come last, as each costs a restart."""
        near_misses = [(each, False) for each in self._share(near_miss_pairs(seed))]
        return near_misses + [(each, True) for each in self._share(stop_pairs(seed))]

    def _share(self, situations: list[Situation]) -> list[Situation]:
        size = len(situations)
        return situations[size * self.place // self.count : size * (self.place + 1) // self.count]
