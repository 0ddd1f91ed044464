"""The circumstances of one pair of calls."""

from dataclasses import dataclass, field, fields, replace
from typing import Any, NamedTuple, Self

from bench.radio.probe import GSMR_NETWORKS
from bench.radio.rules.model import ARMED_MODES
from bench.radio.situations.values import MAY_END_299, MEANWHILE, STARTS, Happening, Order
from bench.radio.words import name_of
from drivers.gsmr.calls import EMERGENCY_CALL, HOME_AREA, STOP_BROADCAST, Call
from drivers.gsmr.network import GSMR_CZ, OVERLAPPING_AREAS, Plmn
from drivers.panel.operator import MODE_NAMES
from drivers.profiles.radio import Mode
from reports.text import Text, tr, tr_in

_WITH_TIME_BETWEEN = (Order.SETTLED, Order.LATE)
_EMERGENCY_FIRST = (*_WITH_TIME_BETWEEN, Order.AT_ONCE, Order.TOGETHER)
_ON_THE_KEYPAD = (Happening.DIGITS, Happening.MENU)
_BROADCAST_FIRST = (Order.BROADCAST_FIRST, Order.BROADCAST_LONG_BEFORE)
_WITHOUT_299 = (Happening.CELL_CHANGE, Happening.SPEED_DIAL, Happening.TALKING, *_ON_THE_KEYPAD)
_ON_THE_UPLINK = (Happening.TALKING, Happening.ANOTHER_TALKS)
_BY_THE_NETWORK = (
    *(None, Happening.RINGING, Happening.NO_COVERAGE, Happening.CELL_CHANGE),
    *(Happening.STRAY_BROADCAST, Happening.STRAY_EMERGENCY_CALL, Happening.TEST_BROADCAST, Happening.ANOTHER_TALKS),
)
_STACKED = ("meanwhile", "during", "history", "after")  # these hold several values


class Aspect(NamedTuple):
    """One way in which a situation differs from the plain one."""

    name: str  # of the field
    value: Any

    @property
    def stacks(self) -> bool:
        return self.name in _STACKED

    @property
    def clauses(self) -> tuple[str, ...]:
        """Those that a radio breaks if it misses STOP only here."""
        return _CLAUSES.get(self.value if self.name == "order" else self.name, ())

    @property
    def words(self) -> Text:
        return _WORDS[self.name].filled(value=_named(self.name, self.value))


@dataclass(frozen=True)
class Situation:
    """The defaults are the STOP of the periodic inspection."""

    order: Order = Order.SETTLED
    by_driver: bool = False  # this radio's driver raises 299
    activity: Happening | None = None  # the driver's, when the first call comes
    listens: bool = False  # the broadcast 200 runs when the first call comes
    meanwhile: tuple[Happening, ...] = ()
    during: tuple[Happening, ...] = ()  # while both calls run and are no STOP
    history: tuple[Happening, ...] = ()
    fresh: bool = False  # the calls are the first since power-on
    area: str = HOME_AREA
    priority: int | None = STOP_BROADCAST.priority  # of the broadcast
    cell: tuple[int, int] | None = None
    mode: Mode = "train"
    network: Plmn = GSMR_CZ
    sim: Plmn = GSMR_CZ
    arrives_from: Plmn | None = None  # it starts in that network, and gets both calls there first
    group_call: Call | None = EMERGENCY_CALL
    broadcast: Call = STOP_BROADCAST
    broadcast_area: str | None = None  # where it is not `area`
    emergency_ends_first: bool = False
    after: tuple[Happening, ...] = ()  # once the calls of a STOP have ended
    # What the procedure itself asks for. The rest is left out where the bench cannot make it.
    fixed: frozenset[str] = field(default=frozenset(), compare=False)

    @classmethod
    def of(cls, **fixed: Any) -> Self:
        return cls(**fixed, fixed=frozenset(fixed))

    @property
    def calls(self) -> tuple[Call | None, Call]:
        broadcast = replace(self.broadcast, area=self.broadcast_area or self.area, priority=self.priority)
        return self.group_call and replace(self.group_call, area=self.area), broadcast

    @property
    def must_join(self) -> bool:
        """The group call is a 299 that the radio has to join."""
        return self.group_call == EMERGENCY_CALL and self.mode in ARMED_MODES and self.network in GSMR_NETWORKS

    @property
    def is_armed(self) -> bool:
        return self.mode in ARMED_MODES and self.network == GSMR_CZ

    @property
    def aspects(self) -> list[Aspect]:
        found: list[Aspect] = []
        for each in (each for each in fields(self) if each.compare):
            value = getattr(self, each.name)
            if each.name in _STACKED:
                found += [Aspect(each.name, item) for item in value]
            elif value != each.default:
                found.append(Aspect(each.name, value))
        return found

    @property
    def clauses(self) -> tuple[str, ...]:
        """Of what the procedure itself asks for."""
        return tuple(
            dict.fromkeys(clause for each in self.aspects if each.name in self.fixed for clause in each.clauses)
        )

    def having(self, *aspects: Aspect) -> Self:
        values: dict[str, Any] = {}
        for name, value in aspects:
            values[name] = (*values.get(name, getattr(self, name)), value) if name in _STACKED else value
        if "meanwhile" in values:
            values["meanwhile"] = tuple(sorted(values["meanwhile"], key=MEANWHILE.index))
        return replace(self, **values)

    def without(self, *aspects: Aspect) -> "Situation":
        return Situation(fixed=self.fixed).having(*(each for each in self.aspects if each not in aspects))

    @property
    def is_possible(self) -> bool:
        """Its values go together, and the standard says what a radio must do in it."""
        return self._order_fits() and self._driver_fits() and self._others_fit() and self._past_fits()

    @property
    def suits_any_radio(self) -> bool:
        """Keys are pressed only in train mode and once the radio has shown that it is ready, and 499 does not wait."""
        if self.fresh and (self.by_driver or self.activity or self.order not in _EMERGENCY_FIRST):
            return False
        if self.meanwhile and self.order in _BROADCAST_FIRST:
            return False
        return self.mode == "train" or not self._has_keys

    @property
    def _has_keys(self) -> bool:
        return self.by_driver or any(each not in _BY_THE_NETWORK for each in (self.activity, *self.meanwhile))

    def _order_fits(self) -> bool:
        is_before_299 = self.order in _BROADCAST_FIRST and set(self.meanwhile) <= set(_WITHOUT_299)
        if self.meanwhile and not (self.must_join and (self.order in _WITH_TIME_BETWEEN or is_before_299)):
            return False
        if Happening.STRAY_BROADCAST in self.meanwhile and self.broadcast_area == OVERLAPPING_AREAS[1]:
            return False  # that would be the same call twice
        if Happening.NO_COVERAGE in self.meanwhile:
            return self.network == GSMR_CZ
        if self.order is Order.INTO_COVERAGE:
            return self.network == GSMR_CZ and self.activity in (None, *_ON_THE_KEYPAD)
        if self.order is Order.POWER_ON:
            return not (self.activity or self.history or self.cell or self.arrives_from) and self.mode == "train"
        return self.order is not Order.JOIN_REFUSED or self.must_join

    def _driver_fits(self) -> bool:
        """In shunting and TRS mode the keys do other things."""
        if not self._has_keys:
            return True
        if self.mode not in ARMED_MODES or self.network not in GSMR_NETWORKS:
            return False
        if set(_ON_THE_KEYPAD) <= set(self.meanwhile):
            return False
        if self.activity in (Happening.GROUP_CALL, Happening.OWN_GROUP_CALL) and self.group_call != EMERGENCY_CALL:
            return False
        if not self.by_driver:
            return True
        in_order = self.order in (*_WITH_TIME_BETWEEN, Order.AT_ONCE, Order.BROADCAST_FIRST)
        return in_order and self.must_join and set(MAY_END_299).isdisjoint(self.meanwhile)

    def _others_fit(self) -> bool:
        """The radio is in one call at a time, and one party talks at a time."""
        if Happening.ANOTHER_TALKS in self.meanwhile and (self.by_driver or set(_ON_THE_UPLINK) <= set(self.meanwhile)):
            return False
        if not self.listens:
            return True
        is_in_reach = self.order not in (Order.INTO_COVERAGE, Order.POWER_ON)
        return is_in_reach and self.must_join and self.activity in (None, *_ON_THE_KEYPAD)

    def _past_fits(self) -> bool:
        if self.fresh:
            has_a_past = self.history or self.cell or self.arrives_from
            return not has_a_past and self.order in (*_EMERGENCY_FIRST, *_BROADCAST_FIRST) and self.must_join
        starts = [each for each in self.history if each in STARTS]
        return len(starts) + bool(self.arrives_from) <= 1


def not_varied(aspects: list[Aspect]) -> Text:
    return tr("This bench could not make these situations, so the run says nothing of them:") + described(aspects)


def described(aspects: list[Aspect]) -> Text:
    return Text.verbatim("; ").joined(each.words for each in aspects) if aspects else _PLAIN


def _named(name: str, value: Any) -> Text | str:
    if value is None:
        return tr("none")
    if name == "cell":
        return "{:04X}/{:04X}".format(*value)
    if name == "mode":
        return MODE_NAMES[value]
    if isinstance(value, Call):
        return name_of(value)
    return value.value if isinstance(value, Order | Happening) else str(value)


_PLAIN = tr("as in the periodic inspection")
_WORDS = {
    "order": Text.verbatim("{value}"),
    "by_driver": tr("299 raised by this radio's driver"),
    "activity": tr("as the calls come: {value}"),
    "listens": tr("as the calls come: {value}").filled(value=Happening.BROADCAST.value),
    "meanwhile": tr("between the calls: {value}"),
    "during": tr("while both calls run: {value}"),
    "history": tr("earlier: {value}"),
    "fresh": tr("the first calls since power-on"),
    "area": tr("area {value}"),
    "priority": tr("priority of the broadcast: {value}"),
    "cell": tr("cell {value}"),
    "mode": tr("in {value}"),
    "network": tr("in the network {value}"),
    "sim": tr("a SIM of {value}"),
    "arrives_from": tr("arriving from {value}"),
    "group_call": tr("in place of 299: {value}"),
    "broadcast": tr("in place of 499: {value}"),
    "broadcast_area": tr("the broadcast in area {value}"),
    "emergency_ends_first": tr_in("situation", "299 ends before 499"),
    "dialled": tr("dialling {value}"),
    "dialled_at_any_time": tr("dialling {value} in 299, in STOP and in other modes"),
    "after": tr("after STOP: {value}"),
}
_CLAUSES: dict[object, tuple[str, ...]] = {
    Order.LATE: ("4.8",),
    Order.TOGETHER: ("5.1.3",),
    Order.BROADCAST_FIRST: ("5.1.3",),
    Order.BROADCAST_LONG_BEFORE: ("5.1.3",),
    Order.JOIN_REFUSED: ("3.1.4",),
    Order.INTO_COVERAGE: ("4.4",),
    Order.POWER_ON: ("4.4",),
    "by_driver": ("3.1.4", "4.8"),
    "area": ("1.3",),
    "priority": ("5.1.6",),
    "mode": ("5.1.9",),
    "sim": ("3.1.1",),
    "arrives_from": ("3.1.1",),
}
