"""Q1: every transition of the STOP function, every pair of the situations' values, and the slow cases."""

import pytest

from bench.procedures import (
    STOP_BROADCAST,
    Aspect,
    Happening,
    Player,
    Radio,
    Route,
    ShareOfPairs,
    Stage,
    case,
    clauses,
    procedure,
    tr,
)
from testplans import durations
from testplans.holding import Holding
from testplans.steps import Steps
from testplans.trials import Trials

_CLAUSES = (
    "3.1.4",
    "1.3",
    "2.6",
    "3.1.1",
    "4.4",
    "5.1.1",
    "5.1.2",
    "5.1.3",
    "5.1.5",
    "5.1.7",
    "5.1.8",
    "5.1.9",
    "5.3.1",
)


@procedure(
    "Q1",
    tr("Sequences"),
    own_start=True,
    lasts=lambda timing: timing.start_s + 18 * (timing.quiet_s + timing.follow_up_s),
)
@clauses(*_CLAUSES)
def test_sequences(route: Route | None, player: Player) -> None:
    """3.1.4, 5.1: whatever happens in whatever order, the radio does as the transition table says."""
    if route is None:
        player.leave_out_the_tour()
    player.play(route)


@procedure("Q1", tr("Sequences"), own_start=True, lasts=durations.near_miss_after_a_start)
@clauses("3.1.4")
@pytest.mark.parametrize((), [case("refused-299", Happening.REFUSED_EMERGENCY_CALL.value)])
def test_refused_emergency_call(steps: Steps, stage: Stage, radio: Radio, player: Player) -> None:
    """3.1.4: a 299 that the driver asked for and did not get is no half of a STOP."""
    player.require_the_emulator()
    radio.prepare()
    with stage.happening(Aspect("history", Happening.REFUSED_EMERGENCY_CALL)):
        steps.network.start(STOP_BROADCAST)
        steps.expect_no_stop()


@procedure("Q1", tr("Sequences"), own_start=True, lasts=durations.calls_that_end_unseen)
@clauses("1.3", "3.1.4")
@pytest.mark.parametrize(
    "absence",
    [
        case(f"unseen-{each.name.lower()}", tr("the calls end unseen: {absence}", absence=each.value), each)
        for each in (Happening.ABROAD, Happening.SHUNTING, Happening.TRS)
    ],
)
def test_calls_that_end_unseen(absence: Happening, trials: Trials, radio: Radio, player: Player) -> None:
    """1.3: a call that ended while the radio was abroad or in another mode is no half of a STOP."""
    player.require_the_emulator()
    radio.prepare()
    trials.must_forget_calls_that_end_during(absence)


@procedure("Q1", tr("Sequences"), own_start=True, stops=True, fitments=("wired", "unwired"), lasts=durations.long_stop)
@clauses("5.1.2")
@pytest.mark.parametrize((), [case("long-stop", tr("a long STOP, and a second one"))])
def test_long_stop(steps: Steps, radio: Radio, holding: Holding, player: Player) -> None:
    """5.1.2: every STOP is shown, for as long as it lasts."""
    player.require_the_emulator()
    if not steps.has_stop:
        radio.does_not_apply()
    radio.prepare()
    steps.stop_the_train()
    holding.through_a_long_stop()


@procedure("Q1", tr("Sequences"), own_start=True, stops=True, fitments=("wired",), lasts=durations.long_disturbances)
@clauses("5.1.5")
@pytest.mark.parametrize((), [case("long-holds", tr("long disturbances after STOP"))])
def test_long_disturbances(steps: Steps, radio: Radio, holding: Holding, player: Player) -> None:
    """5.1.5: the brake holds however long the radio stays out of coverage, abroad or in another mode."""
    player.require_the_emulator()
    if radio.fitment != "wired":
        radio.does_not_apply()
    radio.prepare()
    steps.stop_the_train()
    steps.network.end()
    holding.through_long_disturbances()


@procedure("Q1", tr("Sequences"), own_start=True, stops=True, lasts=durations.share_of_the_pairs)
@clauses(*_CLAUSES)
def test_pairs_of_situations(share: ShareOfPairs, trials: Trials, player: Player) -> None:
    """3.1.4, 5.1: the clauses hold for every two values of the situations together."""
    player.require_the_emulator()
    for situation, is_stop in share.trials(trials.inquiry.seed):
        if not (trials.must_stop(situation) if is_stop else trials.must_not_stop(situation)):
            return
