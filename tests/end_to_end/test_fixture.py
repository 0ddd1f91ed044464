"""The manufacturer's fixture as the network, pressed by relays or by the operator."""

import re

import pytest

from bench.virtual.process import virtual_bench
from reports.results.record import CheckVerdict, Note
from tests.support import edit, inspect, only_record, run_procedures
from tests.support.stations import findings, verdicts
from tests.support.technician import at_the_smallest_bench, inspect_by_hand


def reactions(result):
    return [check for check in result["checks"] if check["name"] == "brake_reaction"]


def without(bench, key):
    profile = bench.with_name("radio.yaml")
    profile.write_text(re.sub(rf", {key}: (\[.*\]|true)", "", profile.read_text()))


@pytest.mark.parametrize("variant", ["polling", "eager"], ids=["release", "timeout"])
def test_relays_run_periodic_however_the_fixture_ends_its_calls(variant, tmp_path):
    result = inspect(tmp_path, "periodic", "--layout", "fixture", "--variant", variant)
    assert result["verdict"] == "PASS", result["console"]
    assert {check["verdict"] for check in reactions(result)} == {"PASS"}
    assert all(check["value"] + check["uncertainty"] >= 80 for check in reactions(result))


def test_the_smallest_bench_runs_periodic_and_does_not_time_a_human(tmp_path):
    with virtual_bench(layout="fixture") as bench:
        without(bench, "buttons_combine")
        result = inspect_by_hand(tmp_path, bench, at_the_smallest_bench(bench), "periodic")
    assert result["verdict"] == "PASS", result
    assert verdicts(result, "brake_applied") == {"PASS"}
    assert [(each["value"], each["observed"]) for each in reactions(result)] == [
        (None, "Not measured: a person pressed the button.")
    ]


def test_a_radio_that_does_not_join_fails_when_a_person_presses(tmp_path):
    with virtual_bench(["no-auto-join"], layout="fixture") as bench:
        result = inspect_by_hand(tmp_path, bench, at_the_smallest_bench(bench), "periodic")
    joins = [each["verdict"] for each in result["checks"] if each["name"] == "call_joined"]
    assert (result["verdict"], joins[0], "PASS" in joins) == ("FAIL", "FAIL", False)


@pytest.mark.parametrize(
    ("fault", "procedures", "name"),
    [
        ("brakes-on-299", ["P2"], "brake_released"),
        ("brakes-on-499", ["P3"], "brake_released"),
        ("never-brakes", ["P4"], "brake_reaction"),
        ("slow-brake", ["P4"], "brake_reaction"),
        ("releases-at-call-end", ["P5"], "brake_held"),
    ],
)
def test_a_faulty_radio_fails_behind_relays(fault, procedures, name, tmp_path):
    with virtual_bench([fault], layout="fixture") as bench:
        outcome = run_procedures(tmp_path, bench, *procedures)
    assert name in {check.name for check in outcome.checks(CheckVerdict.FAIL)}, outcome.findings()


def test_a_slow_brake_behind_an_unknown_delay_is_neither_passed_nor_failed(tmp_path):
    with virtual_bench(["slow-brake"], layout="fixture") as bench:
        without(bench, "stop_delay_s")
        edit(bench.with_name("radio.yaml"), "settle_s: 0.4", "settle_s: 1.5")
        outcome = run_procedures(tmp_path, bench, "P4")
    (reaction,) = [check for check in outcome.checks() if check.name == "brake_reaction"]
    assert (reaction.verdict, outcome.verdict) == ("NOT_TESTED", "INCOMPLETE")
    assert "give that delay" in reaction.observed.en


def test_a_press_of_499_that_nothing_confirms_passes_nothing(tmp_path):
    with virtual_bench(layout="fixture") as bench:
        without(bench, "buttons_combine")
        result = inspect(tmp_path, "periodic", bench=bench)
    assert result["verdict"] == "INCOMPLETE", findings(result)
    assert {check["procedure"] for check in result["checks"] if check["verdict"] == "NOT_TESTED"} == {"P3"}


def test_a_situation_that_the_fixture_cannot_make_is_listed_as_not_varied(tmp_path):
    with virtual_bench(layout="fixture") as bench:
        outcome = run_procedures(tmp_path, bench, "S7")
    verdict_of = {step.step.case: step.verdict for step in outcome.steps if step.step.procedure == "S7"}
    assert (verdict_of["499-first"], verdict_of["unseen"]) == ("PASS", "NOT_APPLICABLE")
    (not_varied,) = [note.text.en for note in only_record(tmp_path).all(Note) if note.title.en == "Not varied"]
    assert "earlier: the loss of coverage" in not_varied


def test_what_the_fixture_cannot_stimulate_is_not_tested_and_says_why(tmp_path):
    procedures = ["S2", "S3", "S6", "S9", "S12", "S13", "S14"]
    with virtual_bench(layout="fixture") as bench:
        outcome = run_procedures(tmp_path, bench, *procedures)
    for step in (each for each in outcome.steps if each.step.procedure in procedures):
        assert step.verdict == "NOT_TESTED", step
        assert any("The manufacturer's fixture cannot" in check.observed.en for check in step.checks), step
