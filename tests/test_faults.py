"""Every fault of a radio fails its procedure under its clause. No fault of the bench fails a radio."""

import pytest

from bench.plans import plans
from bench.virtual.faults import FAULTS
from bench.virtual.process import virtual_bench
from reports.record import CheckVerdict
from tests.support import edit, inspect, run_procedures


def test_every_procedure_has_a_faulty_radio():
    assert {fault.procedure for fault in FAULTS.values()} >= set(plans()["stop"])


@pytest.mark.parametrize("name", [name for name, fault in FAULTS.items() if fault.procedure])
def test_a_faulty_radio_fails(name, tmp_path):
    fault = FAULTS[name]
    with virtual_bench([name]) as bench:
        outcome = run_procedures(tmp_path, bench, fault.procedure, options=["-x"])
    assert outcome.verdict == "FAIL"
    assert not outcome.checks(CheckVerdict.ERROR)
    failed = outcome.checks(CheckVerdict.FAIL)
    assert {check.procedure for check in failed} == {fault.procedure}
    assert any(f"TS 3/2014-S {fault.clause}" in check.clauses for check in failed), failed


@pytest.mark.parametrize(
    ("fault", "fitment", "procedure", "clause"),
    [
        ("no-stop-text", "unwired", "P4", "5.2.2"),
        ("brakes-in-shunting", "unwired", "S9", "5.2.4"),
        ("no-auto-join", "no-stop", "P2", "5.4.1"),
    ],
)
def test_other_fitments_fail_under_their_own_clauses(fault, fitment, procedure, clause, tmp_path):
    with virtual_bench([fault], fitment=fitment) as bench:
        outcome = run_procedures(tmp_path, bench, procedure, options=["--fitment", fitment])
    assert {check.clauses for check in outcome.checks(CheckVerdict.FAIL)} == {(f"TS 3/2014-S {clause}",)}


def test_a_radio_that_brakes_is_no_radio_without_stop(tmp_path):
    with virtual_bench() as bench:
        outcome = run_procedures(tmp_path, bench, "P4", options=["--fitment", "no-stop"])
    assert {check.name for check in outcome.checks(CheckVerdict.FAIL)} == {"brake_released", "stop_not_shown"}


@pytest.mark.parametrize(
    ("fault", "named"),
    [
        ("module-cable-cut", "link module"),
        ("service-cable-cut", "service port"),
        ("supply-trips", "supply gives 0 V"),
        ("supply-unplugged", "Switch the radio off by hand"),
        ("sensor-stalls", "brake sensor was not watched"),
    ],
)
def test_a_broken_bench_is_an_error_that_names_the_link(fault, named, tmp_path):
    result = inspect(tmp_path, "periodic", "--fault", fault)
    assert (result["verdict"], result["exit_code"]) == ("ERROR", 3)
    assert any(named in check["observed"] for check in result["checks"] if check["verdict"] == "ERROR"), result


@pytest.mark.parametrize("procedure", ["P3", "P4"])
def test_silence_on_a_dead_link_is_neither_pass_nor_fail(procedure, tmp_path):
    with virtual_bench(["module-cable-cut"]) as bench:
        outcome = run_procedures(tmp_path, bench, procedure)
    assert outcome.verdict == "ERROR"
    assert {check.verdict for check in outcome.checks() if check.witness in ("brake", "panel")} == {"NOT_TESTED"}


def test_a_window_with_a_gap_is_repeated_and_the_first_attempt_is_kept(tmp_path):
    with virtual_bench(["sensor-stalls-once"]) as bench:
        outcome = run_procedures(tmp_path, bench, "P2", "P4")
    step = next(each for each in outcome.steps if each.step.procedure == "P2")
    assert step.verdict == "PASS"
    assert any("was not watched" in check.observed.en for check in step.superseded)
    assert min(check.attempt for check in step.checks) > 1


def test_a_contact_that_never_moved_proves_nothing_and_points_at_the_wiring(tmp_path):
    result = inspect(tmp_path, "periodic", "--fault", "never-brakes")
    assert (result["verdict"], result["exit_code"]) == ("FAIL", 1)
    assert {check["verdict"] for check in result["checks"] if check["name"] == "brake_released"} == {"NOT_TESTED"}
    for shown in ("Expected", "The brake is applied on STOP", "Observed", "was not applied", "check its wiring"):
        assert shown in result["console"]


def test_a_sensor_with_the_wrong_polarity_never_passes(tmp_path):
    with virtual_bench() as bench:
        edit(bench, "braking_when: open", "braking_when: closed")
        assert inspect(tmp_path, "periodic", bench=bench)["verdict"] != "PASS"


def test_a_cable_that_is_loose_while_a_polling_radio_should_brake_wrongly_hides_nothing(tmp_path):
    with virtual_bench(["module-cable-loose", "brakes-on-499"], "polling") as bench:
        outcome = run_procedures(tmp_path, bench, "P3")
    assert outcome.verdict == "FAIL"
    assert any("loose contact" in check.observed.en for step in outcome.steps for check in step.superseded)


@pytest.mark.parametrize("faults", [[], ["mutes-299"]])
def test_a_link_that_dies_after_the_stop_leaves_neither_pass_nor_fail(faults, tmp_path):
    with virtual_bench(["module-cable-cut-late", *faults]) as bench:
        outcome = run_procedures(tmp_path, bench, "P4")
    assert outcome.verdict == "ERROR"
    assert [check.verdict for check in outcome.checks() if check.name == "call_kept"] == ["NOT_TESTED"]
