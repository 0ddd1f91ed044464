"""Generated faults and drawn radios: their names, and that a fault shows only where its name says."""

import pytest

from bench.config.plans import plans
from bench.virtual.drawn import is_variant, sound_radio
from bench.virtual.faults import fault_named
from bench.virtual.generated import pair_faults, quirk_named, single_faults
from bench.virtual.quirks import Quirks
from bench.virtual.stop_logic import BROADCAST, GROUP, GroupCall, Knowledge
from tests.support import run_arguments, stopbench

EMERGENCY, STOP = GroupCall(GROUP, "299", "12345", "0"), GroupCall(BROADCAST, "499", "12345", "1")


def in_area(area):
    return EMERGENCY._replace(area=area), STOP._replace(area=area)


def hearing(*calls, delay_s=0.5, earlier=(), **state):
    known = Knowledge(**{"operator": "23098"} | state)
    for event in earlier:
        known.logbook.note(event)
    for place, call in enumerate(calls):
        known.arrivals[call] = known.logbook.arrival(place * delay_s, known.in_emergency_call)
        known.calls[call] = 0
        known.joined = call if call.is_emergency else known.joined
    return known


@pytest.mark.parametrize(
    ("values", "there"),
    [
        ("raiser-driver", hearing(EMERGENCY, STOP, originator=True)),
        ("order-499-first", hearing(STOP, EMERGENCY)),
        ("delay-late", hearing(EMERGENCY, STOP, delay_s=2)),
        ("history-shunting", hearing(EMERGENCY, STOP, earlier=["shunting", "left-shunting"])),
        ("area-above-16-bits", hearing(*in_area("70000"))),
        ("priority-none", hearing(EMERGENCY, STOP._replace(priority=""))),
        ("cell-highest", hearing(EMERGENCY, STOP, cell="FFFF")),
        ("mode-simplex+sim-foreign", hearing(EMERGENCY, STOP, mode="SIMPLEX", roaming=True)),
    ],
)
def test_a_fault_shows_in_its_situation_and_not_in_the_usual_one(values, there):
    usual = hearing(EMERGENCY, STOP, roaming=True)
    deaf, weak = (Quirks([quirk_named(f"{effect}@{values}")]) for effect in ("no-stop", "lets-go"))
    assert (deaf.is_stop(there, True), deaf.is_stop(usual, True)) == (False, True)
    for known, lets_go in ((there, True), (usual, False)):
        assert weak.is_stop(known, True)
        assert (weak.lets_go("hang-up"), weak.lets_go("calls-ended")) == (False, lets_go)


@pytest.mark.parametrize(
    ("values", "there", "elsewhere"),
    [
        ("area-lowest", hearing(in_area("00001")[1]), hearing(STOP)),
        ("area-lowest+alone-299", hearing(in_area("00001")[0]), hearing(in_area("00001")[1])),
        ("areas-same-16-bits", hearing(in_area("70000")[0], in_area("04464")[1]), hearing(in_area("70000")[0], STOP)),
        ("mode-trs", hearing(EMERGENCY, STOP, mode="TRS"), hearing(EMERGENCY, mode="TRS")),
        ("network-same-mnc", hearing(EMERGENCY, STOP, operator="23198"), hearing(EMERGENCY, STOP, operator="23199")),
    ],
)
def test_a_wrong_stop_needs_its_own_near_miss(values, there, elsewhere):
    quirks = Quirks([quirk_named(f"wrong-stop@{values}")])
    assert (quirks.is_stop(there, False), quirks.is_stop(elsewhere, False)) == (True, False)


def test_one_value_is_for_stop_and_two_are_for_sequences():
    assert {each for name in single_faults() for each in fault_named(name).procedure.split()} <= {
        "stop",
        *plans()["stop"],
    }
    assert {fault_named(name).procedure for name in pair_faults()[::50]} == set(plans()["sequences"])


def test_a_seed_always_gives_the_same_radio_and_the_seeds_give_every_trait():
    radios = [sound_radio(seed) for seed in range(300)]
    assert radios[17] == sound_radio(17) != radios[18]
    for part in (lambda each: each.start, lambda each: each.looks, lambda each: each.manners):
        for trait in vars(part(radios[0])):
            assert len({getattr(part(each), trait) for each in radios}) > 1, trait
    assert (is_variant("seed-0"), is_variant("seed--1"), is_variant("seed-")) == (True, False, False)


@pytest.mark.parametrize(
    ("option", "name"),
    [("--fault", "no-stop@"), ("--fault", "no-stop@after-ptt"), ("--fault", "x@area-lowest"), ("--variant", "seed-x")],
)
def test_a_name_that_means_nothing_exits_2(option, name, tmp_path):
    done = stopbench(*run_arguments(tmp_path, "periodic", option, name, "--no-input"))
    assert (done.returncode, name in done.stderr) == (2, True)
