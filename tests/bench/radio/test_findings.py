"""One finding to a cause, on the virtual bench."""

import pytest

from tests.support import inspect

OWN_PLAN = """
from bench.procedures import Order, Situation, clauses, procedure

@procedure("D1", "Far away", own_start=True)
@clauses("5.1.2")
def test_far_away(trials):
    trials.must_stop(Situation.of(area="70000", order=Order.AT_ONCE))
"""


def failures(result):
    return [each for each in result["checks"] if each["verdict"] == "FAIL"]


def test_a_pulse_that_comes_with_every_299_is_one_finding(tmp_path):
    result = inspect(tmp_path, "periodic", "--fault", "pulse-on-299")
    (finding,) = failures(result)
    assert (finding["procedure"], "joining the group call 299" in finding["observed"]) == ("P2", True)
    assert {each["verdict"] for each in result["checks"] if each["procedure"] in ("P3", "P4", "P5")} == {"PASS"}


@pytest.mark.parametrize(
    ("fault", "procedure"),
    [
        ("brakes-on-299", "P2"),
        *(
            pytest.param(*each, marks=pytest.mark.qualify)
            for each in [("never-registers", "P1"), ("stop-survives-restart", "P5")]
        ),
    ],
)
def test_a_fault_that_shows_in_many_checks_is_one_finding(tmp_path, fault, procedure):
    result = inspect(tmp_path, "periodic", "--fault", fault)
    assert [each["procedure"] for each in failures(result)] == [procedure]


def test_a_wrong_stop_is_told_once_and_not_put_down_to_a_wire(tmp_path):
    (finding,) = failures(inspect(tmp_path, "periodic", "--fault", "brakes-on-499"))
    assert (finding["procedure"], finding["name"]) == ("P3", "brake_released")
    assert finding["observed"].count("Running then") == 1
    assert 'The display read "! STOP !".' in finding["observed"]
    assert "broken wire" not in finding["observed"]


@pytest.mark.qualify
@pytest.mark.long
@pytest.mark.parametrize(
    ("fault", "told"),
    [
        ("pulse-on-299", "joining the group call 299"),
        ("leaves-simplex-afterwards", "the end of the group call"),
        ("no-stop@meanwhile-stray-299", "a 299 of another area"),
    ],
)
def test_stop_gives_one_finding_that_names_the_cause(tmp_path, fault, told):
    (finding,) = failures(inspect(tmp_path, "stop", "--fault", fault, "--seed", 1, timeout=1200))
    assert told in finding["observed"].partition("The whole situation")[0]


def test_a_failure_is_narrowed_to_the_value_that_causes_it(tmp_path):
    (path := tmp_path / "far.py").write_text(OWN_PLAN)
    (finding,) = failures(inspect(tmp_path / "archive", path, "--fault", "area-in-16-bits"))
    assert "narrowed the cause to this: area 70000." in finding["observed"]
    assert "TS 3/2014-S 1.3" in finding["clauses"]
