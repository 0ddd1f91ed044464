"""Generated faults: a radio that goes wrong only where certain values of its situation meet.

A name is an effect and its values, as in `no-stop@area-highest` or `lets-go@mode-simplex+after-hang-up`.
"""

from collections.abc import Iterator
from itertools import combinations, product
from typing import NamedTuple

from bench.virtual.fault import Fault
from reports.text import tr

Table = dict[str, tuple[str, ...]]

# In each of these a STOP must work. situation.py says how the radio tells them.
SITUATIONS: Table = {
    "raiser": ("network", "driver"),
    "order": ("299-first", "499-first", "together"),
    "delay": ("at-once", "late"),
    "doing": (
        *("nothing", "talking", "call", "ringing", "answered", "group-call", "broadcast"),
        *("dialling", "menu", "hang-up"),
    ),
    "meanwhile": (  # between the two calls
        *("cell-change", "speed-dial", "stray-299", "another-talks"),
        *("emergency-key", "answer-key", "mode-change"),
    ),
    "history": (
        *("fresh", "earlier-299", "earlier-499", "earlier-call", "earlier-group-call", "shunting", "trs", "simplex"),
        *("cell-change", "abroad", "public", "coverage-loss", "train-number", "earlier-broadcast", "dial-499"),
        *("network-choice", "599"),
    ),
    "area": ("usual", "lowest", "highest", "top-of-16-bits", "above-16-bits", "leading-zeros", "look-alike"),
    "priority": ("0", "1", "2", "3", "4", "none"),
    "cell": ("usual", "lowest", "highest", "look-alike"),
    "mode": ("train", "simplex"),
    "sim": ("home", "foreign"),
}
# Each of these is a reason why calls are no STOP.
NEAR_MISSES: Table = {
    "alone": ("299", "499"),
    "areas": ("first-digit", "last-digit", "same-16-bits"),
    "broadcast": ("lowest", "highest", "477", "498", "same-8-bits"),
    "group": ("200", "599", "298", "same-8-bits"),
    "network": ("abroad", "public", "23099", "230980", "same-mnc", "lowest", "highest"),
    "mode": ("shunting", "trs"),
}
# Through each of these the brake must hold.
DISTURBANCES: Table = {
    "after": (
        *("hang-up", "ptt", "emergency-key", "answer-key", "digit", "menu", "speed-dial", "dial"),
        *("train", "shunting", "trs", "simplex", "coverage-loss", "coverage-regained", "abroad", "public"),
        *("cell-change", "incoming-call", "group-call", "299", "499", "second-stop"),
        *("train-number", "home", "499-ended-first", "299-ended-first", "calls-ended", "long-hold"),
        *("broadcast", "stray-299", "another-talks", "dial-499", "network-choice", "599"),
    )
}
_ABOUT = {
    "no-stop": tr("ignores STOP only with {values}"),
    "wrong-stop": tr("brakes without a STOP only with {values}"),
    "lets-go": tr("releases the brake only with {values}"),
}
_CLAUSES = {"no-stop": "5.1.2", "wrong-stop": "3.1.4", "lets-go": "5.1.5"}
_TABLES = {"no-stop": [SITUATIONS], "wrong-stop": [SITUATIONS, NEAR_MISSES], "lets-go": [SITUATIONS, DISTURBANCES]}
_INHIBITED_UNDER = {
    **{f"areas-{each}": "1.3" for each in NEAR_MISSES["areas"]},
    "mode-shunting": "5.1.7",
    "mode-trs": "5.1.8",
    "network-abroad": "5.3.1",
    **{f"network-{each}": "1.4" for each in NEAR_MISSES["network"] if each != "abroad"},
}
_WITH_A_STOP = "P4 P5 S1 S2 S3 S11 S13 S15"  # the procedures of `stop` among which the situations of a STOP are dealt
# These values have their place in `stop` whatever the seed, so the procedures before it would only cost time.
_CAUGHT_BY = {
    "areas-": "S6",
    "broadcast-": "S8",
    "group-": "S8",
    "mode-shunting": "S9",
    "mode-trs": "S10",
    "network-": "S12",
    "after-299-ended-first": _WITH_A_STOP,
    "after-499-ended-first": "P5",
    "after-": "S5",
}
_BETWEEN = ("doing-talking", "doing-hang-up", *(f"meanwhile-{each}" for each in SITUATIONS["meanwhile"]))
_MAY_END_299 = ("doing-hang-up", "meanwhile-stray-299", "meanwhile-emergency-key", "meanwhile-mode-change")
# The first value meets none of the others, for the reasons in docs/sequences.md.
_APART = {
    "order-together": ("raiser-driver", "delay-late", *_BETWEEN),
    "delay-at-once": _BETWEEN,
    "order-499-first": (*_MAY_END_299, "meanwhile-another-talks", "meanwhile-answer-key"),
    "raiser-driver": (*_MAY_END_299, "meanwhile-another-talks", "meanwhile-speed-dial"),
    "doing-talking": ("meanwhile-another-talks",),
    "history-fresh": ("cell-lowest", "cell-highest", "cell-look-alike"),
}


class Quirk(NamedTuple):
    effect: str
    values: frozenset[str]


def values_of(*tables: Table) -> list[str]:
    return [f"{name}-{value}" for table in tables for name, values in table.items() for value in values]


def quirk_named(name: str) -> Quirk | None:
    effect, _, listed = name.partition("@")
    values = frozenset(listed.split("+"))
    return Quirk(effect, values) if effect in _TABLES and values <= set(values_of(*_TABLES[effect])) else None


def generated_fault(name: str) -> Fault | None:
    """`stop` must catch a fault of one value, and `sequences` one that needs more."""
    if (quirk := quirk_named(name)) is None:
        return None
    about = _ABOUT[quirk.effect].filled(values=" + ".join(name.partition("@")[2].split("+")))
    clause = next((_INHIBITED_UNDER[each] for each in quirk.values & _INHIBITED_UNDER.keys()), _CLAUSES[quirk.effect])
    takes_every_near_miss = quirk.effect == "wrong-stop" and quirk.values.isdisjoint(values_of(NEAR_MISSES))
    others = tuple(dict.fromkeys(_INHIBITED_UNDER.values())) if takes_every_near_miss else ()
    if len(quirk.values) > 1:
        return Fault("Q1", clause, about, case="pairs-*", other_clauses=others)
    (value,) = quirk.values
    anywhere = "stop" if quirk.effect == "wrong-stop" else _WITH_A_STOP
    procedures = next((_CAUGHT_BY[each] for each in _CAUGHT_BY if value.startswith(each)), anywhere)
    return Fault(procedures, clause, about, other_clauses=others)


def single_faults() -> list[str]:
    return [f"{effect}@{value}" for effect, tables in _TABLES.items() for value in values_of(*tables)]


def pair_faults() -> list[str]:
    return [f"{effect}@{one}+{other}" for effect in _TABLES for one, other in _pairs()]


def _pairs() -> Iterator[tuple[str, str]]:
    for first, second in combinations(SITUATIONS, 2):
        for one, other in product(values_of({first: SITUATIONS[first]}), values_of({second: SITUATIONS[second]})):
            if other not in _APART.get(one, ()) and one not in _APART.get(other, ()):
                yield one, other
