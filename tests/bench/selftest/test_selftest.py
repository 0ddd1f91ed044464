"""The self-test: a sample of its devices, all of them in `make qualify`, and its own rules."""

import json
import signal
import subprocess
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import cache

import pytest

from bench.config.plans import catalogue, plan_named, plans, procedures_of
from bench.harness.collection import procedures_by_clause
from bench.radio.sequences.routes import Table, tour
from bench.selftest import report
from bench.selftest.findings import assess
from bench.selftest.fork_server import fork_server
from bench.selftest.pool import run_trials
from bench.selftest.trials import all_trials, chosen_trials
from bench.virtual.faults import CORRECT, FAULTS
from bench.virtual.radio import REACTION_S
from drivers.registry import CAPABILITIES
from reports.results.journal import read_record
from reports.results.record import Record, Transcript
from reports.results.verdict import judge
from tests.reports.results.test_record import END, INTERRUPTED, SEALED, check, header
from tests.support import PATIENCE_S, STOPBENCH, environment, stopbench, wait_for
from tests.support.sampling import sample

CLAUSE = "TS 3/2014-S 3.1.3"
BROKEN_LINKS = {
    "module-cable-cut": "link module",
    "service-cable-cut": "service port",
    "supply-trips": "supply gives 0 V",
    "supply-unplugged": "Switch the radio off by hand",
    "sensor-stalls": "brake sensor was not watched",
}
SAMPLE = [
    "ringing-radio",
    "sensor-stalls-once",
    *sample(BROKEN_LINKS, 2),
    *sample((name for name, fault in FAULTS.items() if fault.procedure not in ("", *plans())), 12),
]


@pytest.mark.long
@pytest.mark.parametrize("names", [SAMPLE, pytest.param([], marks=pytest.mark.qualify)], ids=["sample", "all"])
def test_every_fault_is_caught_and_every_correct_device_passes(names, tmp_path, subtests):
    done = stopbench("selftest", *names, "--json", "--keep", tmp_path, timeout=3600)
    tried = names or [*FAULTS, *CORRECT]
    faults = {name: FAULTS[name] for name in tried if name in FAULTS}
    correct = [name for name in tried if name in CORRECT]
    listed = {each["fault"]: each for each in json.loads(done.stdout)}
    assert [each for each in listed.values() if not each["caught"]] == []
    assert done.returncode == 0
    assert listed.keys() == {name for name, fault in faults.items() if fault.procedure}
    for name, each in listed.items():
        broken = {each["clause"], *catalogue().cite(faults[name].other_clauses, "wired")}
        assert (each["verdict"], broken.isdisjoint(each["clauses"])) == ("FAIL", False), each
    assert f"Correct devices passed: {len(correct)} of {len(correct)}" in done.stderr

    def record_of(name):
        return read_record(max((tmp_path / name).rglob("record.jsonl")))

    for name in tried:
        with subtests.test(name):
            assert_its_record(name, record_of(name))
    if parts := [judge(record_of(name)) for name in correct if CORRECT[name].cases]:
        passed = [each.step.key for part in parts for each in part.steps if each.verdict == "PASS"]
        assert sorted(passed) == sorted(each.step.key for each in parts[0].steps)
        assert_each_listed_clause_was_judged(parts, "wired")


def assert_its_record(name, record):
    outcome = judge(record)
    if name in CORRECT and CORRECT[name].plan == "stop":
        assert_a_whole_stop(record, CORRECT[name].fitment)
    # On the other benches of periodic some checks are the operator's.
    if name in CORRECT and CORRECT[name].plan != "periodic" and not CORRECT[name].cases:
        assert_each_listed_clause_was_judged([outcome], CORRECT[name].fitment)
    if name in FAULTS and FAULTS[name].same_as:
        assert not [clause for each in outcome.checks("FAIL") for clause in each.clauses if " 5.1." in clause]
    if name in BROKEN_LINKS:
        assert outcome.verdict == "ERROR"
        assert any(BROKEN_LINKS[name] in each.observed.en for each in outcome.checks("ERROR"))
    if name == "sensor-stalls-once":  # a window with a gap is repeated, and the first attempt is kept
        step = next(each for each in outcome.steps if each.step.procedure == "P2")
        assert step.verdict == "PASS"
        assert any("was not watched" in each.observed.en for each in step.superseded)
        assert min(each.attempt for each in step.checks) > 1
    if name == "radio-on-tour":
        assert_a_whole_tour(record)
    if name == "first-499-only":  # a divergence is shortened
        (divergence,) = (each for each in outcome.checks("FAIL") if each.name == "divergence")
        assert divergence.observed.en.endswith("--replay on,299,499-elsewhere,499")


@cache
def listed_clauses(fitment):
    """In a process of its own, because it is a pytest session."""
    with ProcessPoolExecutor(1, fork_server()) as pool:
        return pool.submit(procedures_by_clause, [fitment]).result()


def assert_each_listed_clause_was_judged(outcomes, fitment):
    """`stopbench clauses` lists a procedure under a clause only if a check of it can fail under that clause."""
    ran = {each.step.procedure for outcome in outcomes for each in outcome.steps}
    passed = [check for outcome in outcomes for check in outcome.checks("PASS")]
    judged = {(check.procedure, clause) for check in passed for clause in check.clauses}
    listed = {
        (procedure, f"{catalogue().standard} {number}")
        for number, procedures in listed_clauses(fitment).items()
        for procedure in ran.intersection(procedures)
        if number in (catalogue().clauses if fitment == "wired" else catalogue().counterparts[fitment].values())
    }
    assert listed - judged == set()


def assert_a_whole_stop(record, fitment):
    checks = judge(record).checks()
    assert record.simulated
    assert {each.procedure for each in checks} == set(plans()["stop"])
    assert all(each.clauses for each in checks)
    sections = {clause.split()[-1][:3] for each in checks for clause in each.clauses} & {"5.1", "5.2", "5.4"}
    assert sections == {{"wired": "5.1", "unwired": "5.2", "no-stop": "5.4"}[fitment]}
    reactions = [each for each in checks if each.name == "brake_reaction"]
    expected = {"wired": {"PASS"}, "unwired": {"NOT_APPLICABLE"}, "no-stop": set()}[fitment]
    assert {each.verdict for each in reactions} == expected
    # The radio cannot brake sooner than its own delay, however busy this machine is.
    assert all(each.value + each.uncertainty >= REACTION_S * 1000 for each in reactions if each.value)


def assert_a_whole_tour(record):
    legs, every_step = tour(Table()), judge(record).steps
    steps = [each for each in every_step if each.step.case.startswith("tour")]
    for leg, step in zip(legs, steps, strict=True):
        for number, transition in enumerate(leg[:-1], start=1):
            verdicts = {each.verdict for each in step.checks if f"(step {number}:" in each.expected.en}
            assert verdicts == {"NOT_APPLICABLE" if transition.after.latch == "unknown" else "PASS"}
    on_tour = [each for each in record.all(Transcript) if each.case.startswith("tour")]
    starts = [text for each in on_tour for _, _, _, text in each.lines if text == "OUTP ON"]
    repeats = sum(step.checks[0].attempt - 1 for step in steps)
    assert len(starts) <= len(legs) + 1 + 2 * repeats


def test_a_procedure_is_not_listed_for_a_fitment_to_which_it_does_not_apply():
    listed = {each["clause"]: each for each in json.loads(stopbench("clauses", "--json").stdout)}
    assert {"P5", "S5"} <= set(listed["5.1.5"]["procedures"])
    assert "S5" not in listed["5.2.2"]["procedures"]
    assert {"P5", "S5"}.isdisjoint(listed["5.4.1"]["procedures"])
    assert all(bool(each["procedures"]) != bool(each["untested"]) for each in listed.values())


def test_every_procedure_on_a_bench_has_a_fault():
    on_a_bench = procedures_of([name for name in plans() if plan_named(name).needs_bench], CAPABILITIES)
    assert set(on_a_bench) <= {fault.procedure for fault in FAULTS.values()}


def test_every_clause_that_stop_checks_has_a_fault():
    in_stop = {clause for clause, found in procedures_by_clause().items() if set(found) & set(plans()["stop"])}
    on_the_fixture = {"6.2.2"}  # a radio breaks it only together with another
    assert in_stop & catalogue().clauses.keys() - {fault.clause for fault in FAULTS.values()} <= on_the_fixture


@pytest.mark.parametrize(
    ("name", "entries", "result", "exit_code"),
    [
        ("brake-stuck-on", [check("FAIL", clauses=[CLAUSE]), END, SEALED], "caught", 0),
        ("brake-stuck-on", [check("PASS", clauses=[CLAUSE]), END, SEALED], "missed", 1),
        ("brake-stuck-on", [check("PASS", needs=["sensor"]), END, SEALED], "missed", 1),
        ("brake-stuck-on", [check("FAIL", clauses=["TS 3/2014-S 3.1.4"]), END, SEALED], "missed", 1),
        ("brake-stuck-on", [check("FAIL", clauses=["OSJD R 888 3.1.3"]), END, SEALED], "missed", 1),
        ("brake-stuck-on", [check("FAIL", clauses=[CLAUSE], needs=["link-1"]), END, SEALED], "missed", 1),
        ("brake-stuck-on", [check("ERROR", clauses=[CLAUSE]), END, SEALED], "undecided", 3),
        ("brake-stuck-on", [check("NOT_TESTED", clauses=[CLAUSE]), END, SEALED], "undecided", 3),
        ("brake-stuck-on", [check("PASS"), INTERRUPTED], "undecided", 3),
        ("ringing-radio", [check("PASS"), END, SEALED], "passed", 0),
        ("ringing-radio", [check("FAIL"), END, SEALED], "false alarm", 1),
        ("ringing-radio", [check("PASS"), check("NOT_TESTED"), END, SEALED], "undecided", 3),
        ("supply-trips", [check("ERROR"), END, SEALED], "noticed", 0),
        ("supply-trips", [check("NOT_TESTED"), check("PASS", attempt=2), END, SEALED], "noticed", 0),
        ("supply-trips", [check("PASS"), END, SEALED], "missed", 1),
        ("supply-trips", [check("FAIL"), check("ERROR"), END, SEALED], "false alarm", 1),
    ],
)
def test_what_counts(name, entries, result, exit_code):
    (trial,) = chosen_trials([name])
    finding = assess(trial, judge(Record(header(), entries)))
    assert (finding.result, report.exit_code([finding])) == (result, exit_code)
    assert all(each["caught"] for each in report.as_json([finding], "en")) == (exit_code == 0)


def test_the_self_test_can_fail(tmp_path):
    (trial,) = chosen_trials(["brakes-on-499"])
    trials = [
        replace(trial, name="absent", faults=()),
        replace(trial, name="another-clause", clause="TS 3/2014-S 5.1.7"),
        replace(trial, name="no-such-case", case="x"),
        replace(trial, name="no-such-layout", layout="x"),
        replace(trial, name="not-correct", kind="correct"),
    ]
    assert {each.trial.name: each.result for each in run_trials(trials, tmp_path, jobs=5)} == {
        "absent": "missed",
        "another-clause": "missed",
        "no-such-case": "undecided",
        "no-such-layout": "undecided",
        "not-correct": "false alarm",
    }


def test_names_patterns_and_procedures_choose():
    chosen = {each.name for each in chosen_trials(["S7", "near-miss-n*", "remembers-499"])}
    of_s7 = {"remembers-499", "remembers-299", "keeps-499-through-a-gap", "keeps-299-through-a-gap"}
    assert chosen == of_s7 | {"near-miss-number", "near-miss-network"}
    assert len(chosen_trials([])) == len({each.name for each in all_trials()}) == len(FAULTS) + len(CORRECT)


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["slow-break"], "Did you mean slow-brake?"),
        ([""], "has no ''"),
        (["--jobs", "0"], "--jobs"),
        (["--keep", "/dev/null/x"], "Cannot write to"),
    ],
)
def test_a_wrong_call_exits_2(arguments, named):
    done = stopbench("selftest", "--json", *arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert named in done.stderr


def test_a_signal_ends_every_trial_and_gives_no_result(tmp_path):
    (tmp_path / "bench").mkdir()
    (tmp_path / "bench/__init__.py").write_text("raise SystemExit('the wrong module')")
    command = [STOPBENCH, "selftest", "*ing-radio", "--json", "--keep", "kept"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment(), cwd=tmp_path) as process:
        wait_for(lambda: sum(b'"check"' in each.read_bytes() for each in tmp_path.rglob("record.jsonl")) == 2)
        process.send_signal(signal.SIGTERM)
        assert (process.communicate(timeout=PATIENCE_S)[0], process.returncode) == ("", 3)
    assert [judge(read_record(each)).verdict for each in tmp_path.rglob("record.jsonl")] == ["ABORTED"] * 2
