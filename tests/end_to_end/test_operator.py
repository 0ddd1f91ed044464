"""The operator as panel and as power switch."""

import pytest

from bench.virtual.process import virtual_bench
from reports.results.record import Note, RadioIdentity
from tests.support import drop_lines, edit, inspect, only_record, run_procedures
from tests.support.technician import Driver, SupplyButton, Technician, inspect_by_hand


@pytest.mark.parametrize(("faults", "verdict"), [([], "PASS"), (["shows-499"], "FAIL")])
def test_a_technician_can_be_the_panel_and_the_switch(faults, verdict, tmp_path):
    with virtual_bench(faults) as bench:
        technician = Technician(bench, SupplyButton(bench))
        drop_lines(bench, "SerialPanelDriver", "ScpiSupplyDriver")
        result = inspect_by_hand(tmp_path, bench, technician, "periodic")
    assert result["verdict"] == verdict
    witnesses = {check["name"]: check["witness"] for check in result["checks"]}
    assert (witnesses["stop_shown"], witnesses["brake_reaction"]) == ("operator", "brake")
    assert "A-17" in only_record(tmp_path).last(RadioIdentity).serial


@pytest.mark.qualify
@pytest.mark.long
def test_stop_asks_the_operator_to_read_the_panel_80_times_at_most(tmp_path):
    with virtual_bench() as bench:
        driver = Driver(bench, hands=None)
        drop_lines(bench, "SerialPanelDriver")
        result = inspect_by_hand(tmp_path, bench, driver, "stop", "--seed", 1)
    readings = [id for id in driver.ids if id in ("panel.shows", "panel.showed", "panel.loudspeaker", "panel.in_mode")]
    assert result["verdict"] == "PASS"
    assert 0 < len(readings) <= 80
    (not_varied,) = [note.text.en for note in only_record(tmp_path).all(Note) if note.title.en == "Not varied"]
    assert "dialling 499 in 299" in not_varied
    assert "dialling 499;" not in not_varied


@pytest.mark.parametrize(
    ("missing", "untested", "passed"),
    [
        ("SerialPanelDriver", "stop_shown", "brake_reaction"),
        ("ModbusBrakeDriver", "brake_reaction", "stop_shown"),
        ("ScpiSupplyDriver", "procedure", None),
    ],
)
def test_what_nobody_can_see_is_not_tested(missing, untested, passed, tmp_path):
    with virtual_bench() as bench:
        drop_lines(bench, missing)
        result = inspect(tmp_path, "periodic", bench=bench)
    assert (result["verdict"], result["exit_code"]) == ("INCOMPLETE", 3)
    verdicts = {check["name"]: check["verdict"] for check in result["checks"]}
    assert verdicts[untested] == "NOT_TESTED"
    assert passed is None or verdicts[passed] == "PASS"


@pytest.mark.parametrize(
    ("old", "new", "procedure", "verdict"),
    [
        ("model:", "absent_modes: [trs]\nmodel:", "S10", "NOT_APPLICABLE"),
        ("trs: TRS", "trs: ANALOG", "S10", "NOT_TESTED"),
        ("trs: TRS, ", "", "S10", "NOT_TESTED"),
        ("F1, F2, F3, F4", "F9", "S14", "NOT_TESTED"),
        ("DIAL {number}", "CALL {number}", "S14", "NOT_TESTED"),
    ],
)
def test_a_stimulus_that_the_profile_cannot_give_passes_nothing(old, new, procedure, verdict, tmp_path):
    with virtual_bench() as bench:
        edit(bench.with_name("radio.yaml"), old, new)
        outcome = run_procedures(tmp_path, bench, procedure)
    assert [step.verdict for step in outcome.steps if step.step.procedure == procedure] == [verdict]
