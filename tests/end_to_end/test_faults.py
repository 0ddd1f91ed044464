"""Faults in combinations and places that the self-test, which runs each by itself, does not try."""

import pytest

from bench.virtual.process import virtual_bench
from reports.results.record import CheckVerdict
from tests.support import edit, inspect, run_procedures


def test_a_radio_that_brakes_is_no_radio_without_stop(tmp_path):
    with virtual_bench() as bench:
        outcome = run_procedures(tmp_path, bench, "P4", options=["--fitment", "no-stop"])
    (finding,) = outcome.checks(CheckVerdict.FAIL)
    assert (finding.name, "TS 3/2014-S 5.4.1" in finding.clauses) == ("brake_released", True)
    assert 'The display read "! STOP !".' in finding.observed.en


@pytest.mark.parametrize("procedure", ["P3", "P4"])
def test_silence_on_a_dead_link_is_neither_pass_nor_fail(procedure, tmp_path):
    with virtual_bench(["module-cable-cut"]) as bench:
        outcome = run_procedures(tmp_path, bench, procedure)
    assert outcome.verdict == "ERROR"
    assert {check.verdict for check in outcome.checks() if check.witness in ("brake", "panel")} == {"NOT_TESTED"}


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
