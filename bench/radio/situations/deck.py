"""Deals the values of the situations out among a plan's cases, so that each value is tried in every run."""

import random
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from bench.radio.situations.situation import Aspect, Situation

T = TypeVar("T")

_MOST_DEALS = 5000


def shuffled(items: Iterable[T], generator: random.Random) -> list[T]:
    """Only `random` is promised to give the same numbers in later versions of Python."""
    return sorted(items, key=lambda _: generator.random())


@dataclass(frozen=True)
class _Pile:
    name: str
    values: Sequence[Any]
    to_all: bool
    only: Callable[[Situation], bool]


@dataclass(frozen=True)
class Hand:
    """One case's share of a deck. Its situation follows from the seed, whichever other cases are run."""

    deck: "Deck"
    place: int

    def situation(self, seed: int) -> Situation:
        return self.deck.deal(seed)[self.place]


class Deck:
    def __init__(self, name: str, **usual: Any) -> None:
        """`usual` holds for a case that neither fixes that field nor is dealt a value for it."""
        self._name, self._usual = name, [Aspect(*each) for each in usual.items()]
        self._piles: list[_Pile] = []
        self._cases: list[Situation] = []
        self._dealt: dict[int, list[Situation]] = {}

    def vary(
        self, name: str, values: Sequence[Any], *, to_all: bool = False, only: Callable[[Situation], bool] = bool
    ) -> None:
        """Each value goes to one case that `only` accepts. With `to_all` they go round until every case has one."""
        self._piles.append(_Pile(name, values, to_all, only))

    def case(self, **fixed: Any) -> Hand:
        situation = Situation.of(**fixed)
        self._cases.append(situation.having(*(each for each in self._usual if each.name not in fixed)))
        self._dealt.clear()
        return Hand(self, len(self._cases) - 1)

    def deal(self, seed: int) -> list[Situation]:
        if seed not in self._dealt:
            generator = random.Random(f"{self._name}/{seed}")
            deals = (self._try_to_deal(generator) for _ in range(_MOST_DEALS))
            if (dealt := next(filter(None, deals), None)) is None:
                raise ValueError(f"the cases of {self._name!r} have no room for all its values")
            self._dealt[seed] = dealt
        return self._dealt[seed]

    def _try_to_deal(self, generator: random.Random) -> list[Situation] | None:
        cases = list(self._cases)
        held: list[list[str]] = [[] for _ in cases]  # the names of the values that each was dealt

        def give(pile: _Pile, value: Any) -> bool:
            aspect = Aspect(pile.name, value)
            for place in sorted(shuffled(range(len(cases)), generator), key=lambda each: held[each].count(pile.name)):
                case = cases[place]
                has_room = pile.name not in case.fixed and (
                    aspect not in case.aspects if aspect.stacks else pile.name not in held[place]
                )
                if not (has_room and pile.only(case)):
                    continue
                if (dealt := case.having(aspect)).is_possible and dealt.suits_any_radio:
                    cases[place] = dealt
                    held[place].append(pile.name)
                    return True
            return False

        for pile in self._piles:
            if not all(give(pile, value) for value in shuffled(pile.values, generator)):
                return None
            for value in shuffled([*pile.values] * len(cases), generator) if pile.to_all else ():
                give(pile, value)
        return cases
