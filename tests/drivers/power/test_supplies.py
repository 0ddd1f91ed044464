"""The supply driver against each family's counterpart."""

import json
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import pairwise
from types import SimpleNamespace

import pytest

from bench.config.bench_file import load_bench_file
from bench.station.doctor import diagnose
from bench.virtual.layouts.supply import FAMILY_VARIABLE
from bench.virtual.process import virtual_bench
from bench.virtual.supplies import COUNTERPARTS
from bench.virtual.supplies.output import Output
from bench.virtual.supplies.scpi import Rigol, Scpi
from drivers.errors import BenchError
from drivers.power.profile import shipped_names
from drivers.timeline import now
from reports.errors import InputError
from tests.drivers.power.counterparts import served
from tests.support import PATIENCE_S, ROOT, inspect, wait_for
from tests.support.sampling import campaign
from tests.support.stations import findings, opened

OWN_PROFILE = (ROOT / "examples/supply.yaml").read_text()


def bench_file(folder, address, resource=None, **arguments):
    main = {
        "resources": [{"VisaInstrument": {"address": address, **(resource or {})}}],
        "drivers": [{"ScpiSupplyDriver": {"volts": 24, "amps": 2, **arguments}}],
    }
    (path := folder / "bench.yaml").write_text(json.dumps({"targets": {"main": main}}))
    return path


@pytest.fixture
def power(tmp_path):
    @contextmanager
    def open_supply(supply, speed=None, **arguments):
        with served(supply, speed) as address, opened(bench_file(tmp_path, address, **arguments), {"power"}) as station:
            yield station.power

    return open_supply


@pytest.fixture
def doctor(tmp_path):
    def examine(supply, speed=None, **arguments):
        with served(supply, speed) as address:
            diagnoses = list(diagnose(load_bench_file(bench_file(tmp_path, address, **arguments))))
        return next(each for each in diagnoses if each.role == "power")

    return examine


def states(supply):
    return [(each.volts, each.amps, each.on) for each in supply.outputs]


def dp832(selected=1, volts=5):
    supply = COUNTERPARTS["rigol-dp800"].make()
    supply.selected, supply.outputs[selected - 1].volts = selected, volts
    return supply


def test_every_shipped_profile_has_a_counterpart():
    assert shipped_names() == sorted(COUNTERPARTS)


@pytest.mark.parametrize("family", COUNTERPARTS)
def test_each_family_is_known_by_its_name_and_only_the_named_channel_moves(family, power):
    counterpart = COUNTERPARTS[family]
    supply, index = counterpart.make(), (counterpart.channel or 1) - 1
    before = states(supply)
    supply.outputs[index].load = SimpleNamespace(amps=1.25, feed=lambda volts: None)
    with power(supply, counterpart.speed, channel=counterpart.channel) as driver:
        assert driver.method is None
        assert driver.description.endswith("24 V, 2 A")
        driver.on()
        assert states(supply) == [*before[:index], (24, 2, True), *before[index + 1 :]]
        assert (driver.voltage_is_gone(), driver.output_amps()) == (False, 1.25)
        driver.set_volts(20)
        wait_for(lambda: driver.output_volts() == 20)
        driver.off()
        wait_for(driver.voltage_is_gone)
    assert states(supply) == [*before[:index], (24, 2, False), *before[index + 1 :]]


@pytest.mark.parametrize("family", campaign([(each,) for each in COUNTERPARTS], 2))
def test_periodic_passes_on_each_family(family, tmp_path, monkeypatch):
    monkeypatch.setenv(FAMILY_VARIABLE, family)
    with virtual_bench(layout="supply") as bench:
        result = inspect(tmp_path, "periodic", bench=bench)
    assert result["verdict"] == "PASS", findings(result)


@pytest.mark.parametrize("model", [None, "scpi"])
@pytest.mark.parametrize("identity", ["RIGOL TECHNOLOGIES,DP832,1,1", "Unknown,Triple,1,1"])
def test_a_selected_channel_at_another_voltage_is_refused_before_anything_is_set(identity, model, doctor):
    supply = dp832()
    supply.identity = identity
    diagnosis = doctor(supply, model=model)
    assert (diagnosis.state, "1, is set to 5 V, not 24 V" in diagnosis.seen.en) == ("broken", True)
    assert [each for each in supply.heard if "?" not in each and not each.startswith("INST:NSEL ")] == []
    assert supply.selected == 1


def test_a_selected_channel_at_the_bench_s_voltage_is_used_and_kept_against_the_front_panel(power):
    supply = dp832(selected=2, volts=24)
    with power(supply) as driver:
        assert "Channel 2 was used" in driver.method.en
        supply.selected = 1
        driver.on()
        assert states(supply)[:2] == [(5, 1, True), (24, 2, True)]
        supply.selected = 1
    assert states(supply)[:2] == [(5, 1, True), (24, 2, False)]


@pytest.mark.parametrize(
    ("family", "arguments", "named"),
    [
        ("tti", {}, "may have several channels"),
        ("rigol-dp800", {"channel": 4}, "does not select channel 4"),
        ("rigol-dp800", {"channel": 0}, "does not select channel 0"),
        ("scpi", {"channel": 2}, "does not select channel 2"),
        ("rigol-dp800", {"channel": 2, "amps": 5}, "at most 3.2 A"),
        ("keysight-e36300", {"channel": 1}, "at most 6.18 V"),
        ("rs-hmp", {"channel": 2, "amps": 11}, "does not take 11 A"),
        ("tti", {"channel": 2, "volts": 48}, "does not take 48 V"),
        ("tdk-genesys", {"model": "tdk-genesys", "amps": 11}, "refuses PC 11"),
        ("ea-ps", {"model": "scpi"}, "does not take 2 A"),
    ],
)
def test_doctor_finds_what_would_end_a_run_and_leaves_the_supply_as_it_was(family, arguments, named, doctor):
    supply = COUNTERPARTS[family].make()
    before = states(supply)
    diagnosis = doctor(supply, COUNTERPARTS[family].speed, **arguments)
    assert (diagnosis.state, named in diagnosis.seen.en) == ("broken", True), diagnosis.seen.en
    assert states(supply) == before


def test_a_selection_that_an_unknown_supply_refuses_sets_no_other_channel(doctor):
    supply = Rigol("Unknown,Dual,1,1", Output(32, 3), Output(32, 3))
    assert "does not select channel 3" in doctor(supply, channel=3).seen.en
    assert not [each for each in supply.heard if each.startswith(("VOLT ", "CURR ", "OUTP "))]


def test_doctor_does_not_blame_the_cable_of_a_supply_that_answers(doctor, monkeypatch):
    monkeypatch.setattr("drivers.links.visa._TIMEOUT_MS", 1000)
    seen = doctor(COUNTERPARTS["siglent-spd"].make(), model="scpi").seen.en
    assert ("Check its model" in seen, "cable" in seen) == (True, False), seen


def test_doctor_only_reads_a_live_output(doctor):
    supply = Scpi("Agilent,N5767A,1,1", Output(60, 25, volts=12, on=True))
    assert "no setting was tried" in doctor(supply).seen.en
    assert all("?" in each for each in supply.heard)


def test_an_error_in_the_queue_ends_the_run_but_an_old_one_does_not(power):
    supply = Scpi("Agilent,N5767A,1,1", Output(60, 25))
    supply.execute("OLD")
    with power(supply) as driver:
        execute = supply.execute
        supply.execute = lambda command: execute("UNKNOWN" if command == "OUTP ON" else command)
        with pytest.raises(BenchError, match=r"reports -113.* after OUTP ON"):
            driver.on()


def test_a_supply_with_the_fewest_commands_works_and_the_protocol_claims_no_current_limit(power):
    supply = Scpi("Unknown,Simple,1,1", Output(60, 25))
    execute = supply.execute
    supply.execute = lambda command: None if command in ("CURR?", "SYST:ERR?") else execute(command)
    with power(supply) as driver:
        driver.on()
        assert states(supply) == [(24, 2, True)]
        assert driver.description.endswith("24 V")
        assert "cannot confirm its current limit" in driver.method.en


def test_a_serial_supply_that_is_not_the_named_one_is_called_so(doctor, monkeypatch):
    monkeypatch.setattr("drivers.links.visa._TIMEOUT_MS", 300)
    assert "not 'SN:7'" in doctor(COUNTERPARTS["korad-ka"].make(), 9600, resource={"identity": "SN:7"}).seen.en


def test_the_bench_file_gives_the_baud_rate_and_the_address_on_the_line(doctor):
    supply = COUNTERPARTS["tdk-genesys"].make()
    supply.address = 11
    assert doctor(supply, 19200, resource={"speed": 19200}, model="tdk-genesys", channel=11).state == "works"


def test_a_korad_gets_its_pause_between_commands(power):
    supply = COUNTERPARTS["korad-ka"].make()
    with power(supply, 9600, model="korad-ka") as driver:
        driver.timeline.take_traffic()
        driver.on()
        times = [each.at for each in driver.timeline.take_traffic() if each.direction == "to_device"]
    # A command is transcribed before its pause, so the pause lies before the line after the next.
    assert min(later - earlier for earlier, later in pairwise(times[::2])) >= 0.08


def test_a_dip_is_ridden_through_only_while_the_radio_starts(power):
    supply = Scpi("Agilent,N5767A,1,1", Output(60, 25))
    supply.outputs[0].load = load = SimpleNamespace(amps=1, feed=lambda volts: None)

    def dip():
        load.amps, readings = 8, supply.heard.count("MEAS:VOLT?")
        driver.timeline.wait(lambda: supply.heard.count("MEAS:VOLT?") > readings + 2, now() + PATIENCE_S)
        load.amps = 1

    with power(supply) as driver:
        with driver.starting():
            driver.on()
            dip()
        driver.timeline.raise_if_failed()
        with pytest.raises(BenchError, match="gives 6 V"):
            dip()


def test_a_second_dip_is_ridden_through_though_the_radio_looked_started(power):
    supply = Scpi("Agilent,N5767A,1,1", Output(60, 25))
    supply.outputs[0].load = load = SimpleNamespace(amps=1, feed=lambda volts: None)

    def dip():
        load.amps, readings = 8, supply.heard.count("MEAS:VOLT?")
        wait_for(lambda: supply.heard.count("MEAS:VOLT?") > readings + 2)
        load.amps = 1

    with power(supply) as driver, ThreadPoolExecutor(1) as radio:
        with driver.starting():
            driver.on()
            dip()
            second = radio.submit(lambda: (time.sleep(0.3), dip()))
        second.result()
        driver.timeline.raise_if_failed()
        driver.verify()


def test_a_sag_that_lasts_is_no_inrush(power, monkeypatch):
    monkeypatch.setattr("drivers.power.scpi._RAMP_S", 1)
    supply = Scpi("Agilent,N5767A,1,1", Output(60, 25))
    with power(supply) as driver, pytest.raises(BenchError, match="gives 6 V"), driver.starting():  # noqa: PT012
        driver.on()
        supply.outputs[0].load = SimpleNamespace(amps=8, feed=lambda volts: None)
        driver.timeline.wait_until(now() + PATIENCE_S)


def test_an_old_reading_after_a_quick_restart_is_no_dip(power):
    with power(Scpi("Agilent,N5767A,1,1", Output(60, 25))) as driver:
        driver.on()
        driver.off()
        driver.timeline.wait_until(now() + 0.07)
        driver.on()
        driver.timeline.wait_until(now() + 0.3)
        assert driver.output_volts() == 24


def test_a_depot_s_own_profile_works_and_is_recorded(tmp_path, power):
    (tmp_path / "own.yaml").write_text(OWN_PROFILE)
    supply = COUNTERPARTS["keysight-e36300"].make()
    with power(supply, model="own.yaml", channel=3) as driver:
        driver.on()
        assert states(supply) == [(5, 1, True), (0, 1, False), (24, 2, True)]
    recorded = load_bench_file(tmp_path / "bench.yaml").settings["supply_profile"]
    assert recorded["commands"]["switch_on"] == "OUTP ON, (@{channel})"


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("{volts:g}", "24", "set_volts: this command must hold {volts}"),
        ("{volts:g}", "{volt}", "set_volts: check the braces"),
        ("{volts:g}", "{volts:d}", "set_volts: check the braces"),
        ("OFF, (@{channel})", "OFF", "into all of set_volts"),
        ('command_end: "\\n"', "command_end: LF", "in double quotes"),
        ("switch_on", "swich_on", "did you mean switch_on"),
    ],
)
def test_a_slip_in_a_profile_is_named_with_its_line(old, new, named, tmp_path):
    (tmp_path / "own.yaml").write_text(OWN_PROFILE.replace(old, new))
    with pytest.raises(InputError) as raised:
        load_bench_file(bench_file(tmp_path, "TCPIP::127.0.0.1::1::SOCKET", model="own.yaml"))
    assert ("own.yaml, line" in raised.value.text.en, named in raised.value.text.en) == (True, True), raised.value


@pytest.mark.parametrize(("model", "named"), [("dp832", "rigol-dp800"), ("gone.yaml", "there is no file")])
def test_an_unknown_model_is_a_bad_file(model, named, tmp_path):
    with pytest.raises(InputError, match=named):
        load_bench_file(bench_file(tmp_path, "TCPIP::127.0.0.1::1::SOCKET", model=model))
