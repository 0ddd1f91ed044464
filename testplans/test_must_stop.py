"""S1-S5, S11, S13 and S15: however STOP comes, the train stops and stays stopped.

Each case fixes what its clause is about. The rest of its situation is dealt from STOPS, so that no two STOPs of a run
are alike and every value below is tried in every run.
"""

import pytest

from bench.procedures import (
    GSMR_CZ,
    GSMR_DE,
    Aspect,
    Deck,
    Hand,
    Happening,
    Inquiry,
    Network,
    Order,
    Radio,
    Situation,
    Text,
    case,
    clauses,
    procedure,
    situation_values,
    tr,
)
from testplans import durations
from testplans.holding import Holding
from testplans.steps import Steps
from testplans.trials import Trials

_NEAR_BROADCASTS = (Happening.TEST_BROADCAST, Happening.STRAY_BROADCAST)

STOPS = Deck("must stop")
# In S3 the radio gets both calls together.
STOPS.vary("order", [Order.SETTLED], only=lambda each: each.arrives_from is not None)
STOPS.vary("order", [Order.LATE], only=lambda each: each.sim == GSMR_CZ)
STOPS.vary("order", [Order.AT_ONCE])
STOPS.vary("mode", ["simplex"], only=lambda each: each.order is Order.AT_ONCE)
STOPS.vary("mode", ["simplex"], only=lambda each: each.order is Order.JOIN_REFUSED)
STOPS.vary("fresh", [True], only=lambda each: each.sim != GSMR_CZ)  # another SIM needs a restart anyway
STOPS.vary("by_driver", [True], only=lambda each: each.order is Order.SETTLED)
# Before the late 499 come two late broadcasts that must not stop the train.
STOPS.vary("meanwhile", _NEAR_BROADCASTS, only=lambda each: each.order is Order.LATE)
# After a loss of coverage the radio joins afresh, which would hide what its case is about. S3 has that.
STOPS.vary(
    "meanwhile", [each for each in situation_values.MEANWHILE if each not in (Happening.NO_COVERAGE, *_NEAR_BROADCASTS)]
)
STOPS.vary("activity", [Happening.GROUP_CALL], only=lambda each: each.by_driver)
STOPS.vary("activity", [Happening.INCOMING_CALL, Happening.RINGING, Happening.MENU])
STOPS.vary("listens", [True], only=lambda each: not each.by_driver)
STOPS.vary("history", situation_values.INHIBITED_CALLS, only=lambda each: each.sim != GSMR_CZ)
STOPS.vary("history", [Happening.STRAY_BROADCAST, Happening.DIALLING_STOP], only=lambda each: each.sim != GSMR_CZ)
STOPS.vary("history", situation_values.STARTS, only=lambda each: each.order is not Order.BROADCAST_FIRST)
STOPS.vary("history", situation_values.HISTORY)
STOPS.vary("area", situation_values.AREAS)
STOPS.vary("priority", situation_values.PRIORITIES, to_all=True)
STOPS.vary("cell", situation_values.CELLS)
STOPS.vary("emergency_ends_first", [True, True])

_BROADCAST_FIRST = STOPS.case(order=Order.BROADCAST_FIRST, mode="train")
_JOIN_REFUSED = STOPS.case(order=Order.JOIN_REFUSED)
_INTO_COVERAGE = STOPS.case(order=Order.INTO_COVERAGE)
_POWER_ON = STOPS.case(order=Order.POWER_ON)
_ROAMING = STOPS.case(sim=GSMR_DE)
_ARRIVING = STOPS.case(sim=GSMR_DE, arrives_from=GSMR_DE)
_IN_A_CALL = STOPS.case(activity=Happening.OUTGOING_CALL)


@procedure("S1", tr("499 before 299"), own_start=True, stops=True, lasts=durations.stop_without_a_start)
@clauses("5.1.3", "3.1.4")
def test_broadcast_before_emergency_call(trials: Trials) -> None:
    """5.1.3: STOP works when 499 arrives first, but not before the radio has joined 299."""
    trials.must_stop(_BROADCAST_FIRST)


@procedure("S2", tr("Joining 299 is refused at first"), own_start=True, stops=True, lasts=durations.stop_after_a_wait)
@clauses("3.1.4")
def test_no_stop_until_joined(trials: Trials) -> None:
    """3.1.4: the radio reacts to 499 only once it has joined 299."""
    trials.must_stop(_JOIN_REFUSED)


@procedure("S3", tr("Both calls already run"), own_start=True, stops=True, lasts=durations.stop)
@clauses("4.4")
@pytest.mark.parametrize(
    "arrival",
    [case("coverage", tr("coming into coverage"), _INTO_COVERAGE), case("power-on", tr("power-on"), _POWER_ON)],
)
def test_registering_into_stop(arrival: Hand, trials: Trials) -> None:
    """4.4: a train that enters an area where both calls already run stops too."""
    trials.must_stop(arrival)


@procedure("S4", tr("The priority of 499"), own_start=True, stops=True, shares_stops=True, lasts=durations.plain_stop)
@clauses("5.1.6")
@pytest.mark.parametrize(
    "priority",
    [*(case(str(level), Text.verbatim(str(level)), level) for level in range(5)), case("none", tr("none given"), None)],
)
def test_any_priority(priority: int | None, trials: Trials, inquiry: Inquiry) -> None:
    """5.1.6: STOP works whatever the priority of 499."""
    if not inquiry.is_served(Aspect("priority", priority)):
        # 499 follows the join at once, as it does from a terminal (4.2).
        trials.must_stop(Situation.of(priority=priority).having(Aspect("order", Order.AT_ONCE)), "5.1.6")


@procedure(
    "S5",
    tr("Nothing but a restart releases the brake"),
    own_start=True,
    stops=True,
    fitments=("wired",),
    lasts=durations.holding,
)
@clauses("5.1.5")
def test_brake_held_through_disturbances(steps: Steps, radio: Radio, network: Network, holding: Holding) -> None:
    """5.1.5: once STOP has come, the brake stays applied until the radio is restarted."""
    if radio.fitment != "wired":
        radio.does_not_apply()
    if not (radio.stopped and radio.mode == "train" and network.hears_the_radio):  # going on from one saves a restart
        radio.prepare()
        steps.stop_the_train()
    else:
        steps.raise_stop_again()
    holding.while_the_calls_run()
    holding.after_the_calls()
    holding.away_from_home_and_train_mode()
    holding.while_nothing_happens()


@procedure(
    "S11", tr("STOP in nested simplex"), own_start=True, stops=True, shares_stops=True, lasts=durations.plain_stop
)
@clauses("5.1.9")
def test_nested_simplex(trials: Trials, inquiry: Inquiry) -> None:
    """5.1.9: STOP works in nested simplex, and the radio stays in that mode."""
    if not inquiry.is_served(Aspect("mode", "simplex")):
        trials.must_stop(Situation.of(mode="simplex"))


@procedure("S13", tr("A foreign SIM in GSM-R CZ"), own_start=True, stops=True, lasts=durations.stop_with_another_sim)
@clauses("3.1.1")
@pytest.mark.parametrize(
    "journey",
    [case("roaming", tr("switched on there"), _ROAMING), case("arriving", tr("arriving from abroad"), _ARRIVING)],
)
def test_foreign_sim(journey: Hand, trials: Trials) -> None:
    """3.1.1: STOP works in GSM-R CZ whoever issued the SIM, and nowhere else."""
    trials.must_stop(journey)


@procedure("S15", tr("STOP during another call"), own_start=True, stops=True, lasts=durations.stop_with_another_sim)
@clauses("5.1.1", "5.1.2")
def test_stop_during_point_to_point_call(trials: Trials) -> None:
    """5.1.1, 5.1.2: a call that the driver is making gives way to 299, and STOP works."""
    trials.must_stop(_IN_A_CALL)
