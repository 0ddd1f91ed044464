"""The radio's panel on CAN, across processes over slcan."""

import shutil
import threading
import time

import can
import pytest
from labgrid import Target

from bench.config.bench_file import load_profile
from bench.virtual.process import virtual_bench
from drivers.base import Context
from drivers.capabilities import Identity, Legend
from drivers.errors import BenchError
from drivers.links.can import CanBus, CanLink
from drivers.panel import CanPanelDriver
from drivers.timeline import now
from reports.errors import InputError
from reports.results.record import CheckVerdict
from tests.support import PATIENCE_S, ROOT, edit, inspect, run_procedures, wait_for

STATUS = 416


@pytest.mark.parametrize(
    "plan", ["procedures: [P4, S14]", pytest.param("procedures: [stop]", marks=pytest.mark.qualify)]
)
def test_stop_passes_over_can_and_leaves_a_trace_that_python_can_reads(plan, tmp_path):
    (tmp_path / "plan.yaml").write_text(plan)
    result = inspect(tmp_path, tmp_path / "plan.yaml", "--layout", "can", timeout=1800)  # it types key by key
    assert result["verdict"] == "PASS", result["console"]
    assert "operator" not in {check["witness"] for check in result["checks"]}
    (trace,) = tmp_path.rglob("can.log")
    frames = list(can.LogReader(trace))
    assert {each.arbitration_id for each in frames if not each.is_rx} == {0x310, 0x311}
    assert any(b"STOP" in each.data for each in frames)


def test_keys_are_held_and_numbers_typed_over_can(tmp_path):
    (tmp_path / "plan.yaml").write_text("procedures: [R1, R7]")
    result = inspect(tmp_path, tmp_path / "plan.yaml", "--layout", "can")
    assert result["verdict"] == "PASS", result["console"]


def test_a_brake_demand_on_the_bus_does_not_replace_the_contact(tmp_path):
    with virtual_bench(["never-brakes"], layout="can") as bench:
        outcome = run_procedures(tmp_path, bench, "P4")
    (failed,) = outcome.checks(CheckVerdict.FAIL)
    assert failed.name == "brake_reaction"
    assert "On its bus the radio demanded the brake" in failed.observed.en


@pytest.fixture
def profile(tmp_path):
    shutil.copytree(ROOT / "examples/can", tmp_path / "can")
    return tmp_path / "can/radio.yaml"


@pytest.fixture
def panel_on(profile, tmp_path):
    """The example's panel on python-can's virtual bus, where a radio repeats the given frames."""
    stopping = threading.Event()
    with Target("main") as target, can.Bus(str(tmp_path), "virtual", preserve_timestamps=True) as radio:

        def repeat(frames):
            while not stopping.wait(0.01):
                for frame in list(frames):
                    radio.send(frame)

        def make(frames, timeout_s=1):
            edit(profile, "  dbc:", f"  timeout_s: {timeout_s}\n  dbc:")
            context = Context.of(target)
            context.profile, context.traces = load_profile(profile), tmp_path
            CanBus(target, None, interface="virtual", channel=str(tmp_path), bitrate=250000)
            target.activate(panel := CanPanelDriver(target, None))
            threads.append(threading.Thread(target=repeat, args=(frames,)))
            threads[0].start()
            return panel

        threads = []
        yield make
        stopping.set()
        for thread in threads:
            thread.join()


def status(*data, **more):
    return can.Message(arbitration_id=STATUS, is_extended_id=False, data=data, **more)


def test_a_display_of_named_values_with_another_epoch(panel_on, tmp_path):
    panel = panel_on([status(0x12, 0x2B, 0x01, 0x01, timestamp=12.5)], PATIENCE_S)
    assert panel.shows(Legend("", lambda _: True)).display == "! STOP ! 299"
    assert (panel.loudspeaker_on(), panel.is_in_mode("train"), panel.is_in_mode("trs")) == (True, True, False)
    assert next(iter(can.LogReader(tmp_path / "can.log"))).timestamp == pytest.approx(time.time(), abs=3600)


OTHER_STYLE = """
BO_ 2566849025 Slow: 2 Radio
 SG_ Group : 7|12@0- (1,400) [0|999] "" Head
BO_ 2566849281 Ident: 6 Radio
 SG_ Serial : 7|32@0- (1,0) [0|0] "" Head
 SG_ Version : 39|16@0+ (0.01,0) [0|655] "" Head
BO_ 100 Overlapping: 2 Radio
 SG_ Word : 0|16@1+ (1,0) [0|0] "" Head
 SG_ Low : 0|8@1+ (1,0) [0|0] "" Head

VAL_ 416 Banner"""
SLOW, IDENT = 0x18FF0201, 0x18FF0301


@pytest.fixture
def other_style(profile):
    """Big-endian, extended, signed and scaled, with the display in two messages."""
    edit(profile.with_name("radio.dbc"), "\nVAL_ 416 Banner", OTHER_STYLE)
    edit(profile, "Status.Group]", "Slow.Group]")
    return profile


def test_a_display_reads_scaled_numbers_and_keeps_a_flash_between_two_slow_frames(other_style, panel_on):
    frames = [status(0x11, 0, 0, 1), can.Message(arbitration_id=SLOW, data=(99 << 4).to_bytes(2))]
    panel = panel_on(frames, PATIENCE_S)
    assert panel.shows(Legend("", lambda _: True)).display == "NOUZE 499"
    slow, cursor = frames.pop(), panel.timeline.cursor()
    for banner in (0x12, 0x11):
        frames[0] = status(banner, 0, 0, 1)
        wait_for(lambda: panel._signals.latest("Status.Banner") == banner & 0xF)  # noqa: B023
        for _ in range(3):
            panel.loudspeaker_on()
    frames.append(slow)
    assert panel.shows(Legend("", lambda display: "STOP" in display), cursor).shown


@pytest.mark.parametrize("request_", ["remote", "{message: Command, signals: {Action: 9}}"])
def test_a_message_that_comes_on_request_is_asked_for(request_, other_style, panel_on, tmp_path):
    def answer(frame):
        if (frame.is_remote_frame and frame.arbitration_id == IDENT) or frame.data[:1] == b"\x09":
            radio.send(can.Message(arbitration_id=IDENT, data="Ž-17".encode("cp1250") + (210).to_bytes(2)))

    mapped = "  serial: {characters: Ident.Serial}\n  software: {values: Ident.Version}"
    edit(other_style, "  keys:", f"{mapped}\n  ask: {{Ident: {request_}}}\n  keys:")
    with can.Bus(str(tmp_path), "virtual") as radio, can.Notifier(radio, [answer], timeout=0.05):
        assert panel_on([], PATIENCE_S).identity() == Identity("Ž-17", "2.10")


@pytest.fixture
def j1939(profile):
    dbc = profile.with_name("radio.dbc")
    dbc.write_text(dbc.read_text().replace(" 416 ", f" {0x98FF01FE} ") + '\nBA_ "ProtocolType" "J1939";\n')


def from_address(source, loudspeaker):
    return can.Message(arbitration_id=0x0CFF0100 | source, data=[0x10, 0, 0, loudspeaker])


@pytest.mark.parametrize("sources", [{0x31: 1}, {0x31: 0, 0xFE: 1, 0x32: 0}])
def test_j1939_is_read_from_the_described_sender_or_the_only_one(sources, j1939, panel_on):
    panel = panel_on([from_address(*each) for each in sources.items()])
    assert all(panel.loudspeaker_on() for _ in range(3))


def test_two_j1939_senders_are_no_reading(j1939, panel_on):
    with pytest.raises(BenchError, match=r"0x31.*0x32.*j1939_address"):
        panel_on([from_address(0x31, 1), from_address(0x32, 0)]).loudspeaker_on()


def test_a_device_is_started_again_after_its_restart(profile, panel_on, tmp_path):
    def start(frame):
        if (frame.arbitration_id, frame.is_extended_id, frame.data) == (0, False, b"\1\5"):
            frames[:] = [status(0x10, 0, 0, next(states))]

    frames, states = [], iter([0, 1])
    edit(profile, "  keys:", "  startup: [{id: 0x0, data: 01 05}]\n  keys:")
    with can.Bus(str(tmp_path), "virtual") as radio, can.Notifier(radio, [start], timeout=0.05):
        panel = panel_on(frames)
        assert not panel.loudspeaker_on()
        frames.clear()
        wait_for(panel.loudspeaker_on)


@pytest.mark.parametrize(
    ("shown", "name"),
    [
        ('[{"linkinfo": {"info_kind": "vcan"}}]', "socketcan can0"),
        ('[{"linkinfo": {"info_data": {"bittiming": {"bitrate": 125000}}}}]', "socketcan can0, 125000 bit/s"),
    ],
)
def test_socketcan_is_named_with_the_kernels_bit_rate_only(shown, name, tmp_path, monkeypatch):
    (ip := tmp_path / "ip").write_text(f"#!/bin/sh\necho '{shown}'")
    ip.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(can, "Bus", lambda *_, **options: opened.update(options))
    opened = {}
    bus = CanBus(Target("main"), None, interface="socketcan", channel="can0", bitrate=250000)
    assert (CanLink(bus, None, fd=True).name, opened["fd"]) == (name, True)


def test_frames_that_stand_in_a_queue_are_no_reading(panel_on, monkeypatch):
    panel = panel_on([], timeout_s=0.3)
    monkeypatch.setattr(panel._link._bus, "recv", lambda _timeout: time.sleep(0.005) or status(0x10, 0, 0, 1))
    panel.timeline.wait_until(now() + 2 * panel.context.profile.timing.gap_s)
    with pytest.raises(BenchError, match="faster than this computer reads"):
        panel.loudspeaker_on()


def test_a_signal_that_has_stopped_coming_is_no_reading(panel_on):
    frames = [status(0x10, 0, 0, 1)]
    panel = panel_on(frames)
    assert panel.timeline.wait(panel.answers, now() + PATIENCE_S)
    frames.clear()
    assert panel.timeline.wait(lambda: not panel.answers(), now() + PATIENCE_S)
    with pytest.raises(BenchError, match=r"silent.*bit rate.*terminated"):
        panel.loudspeaker_on()


@pytest.mark.parametrize(
    ("frame", "named"),
    [
        (can.Message(is_error_frame=True), r"reports errors.*bit rate.*terminated"),
        (status(0x10), "Other frames do come"),
        (status(0x10, 0, 0, 3), "neither off"),
    ],
    ids=["bus-off", "too-short", "not-available"],
)
def test_errors_on_the_bus_are_no_reading(frame, named, panel_on):
    with pytest.raises(BenchError, match=named):
        panel_on([frame], timeout_s=2).loudspeaker_on()


def test_a_frame_that_nobody_acknowledges_is_an_error(panel_on, monkeypatch):
    def full(*_arguments):
        raise can.CanOperationError("Transmit buffer full")

    panel = panel_on([])
    monkeypatch.setattr(panel._link._bus, "send", full)
    with pytest.raises(BenchError, match=r"acknowledging.*bit rate"):
        panel.press_hang_up()


def test_noise_that_kills_the_listener_ends_every_wait(profile, pty):
    with Target("main") as target:
        Context.of(target).profile = load_profile(profile)
        CanBus(target, None, interface="slcan", channel=pty.path, bitrate=250000, options={"sleep_after_open": 0})
        target.activate(panel := CanPanelDriver(target, None))
        pty.write(b"t\xff\xfe\r")
        with pytest.raises(BenchError, match=r"CAN bus.*cannot be read"):
            panel.timeline.wait_until(now() + PATIENCE_S)


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("Status.Loudspeaker", "Status.Speaker", "did you mean Status.Loudspeaker"),
        ("Status.Loudspeaker", "Loudspeaker", "did you mean Status.Loudspeaker"),
        ("trs: Analogue", "trs: Analog", "did you mean Analogue"),
        ("hang_up: HangUp", "hang_up: 300", "cannot encode Command"),
        ('Key: "{key}"', "Key: 1", '"{key}"'),
        ("dbc: radio.dbc", "dbc: bench.yaml", "is no DBC file"),
        ("dbc: radio.dbc", "dbc: lost.dbc", "cannot read"),
        ("{values:", "{valeus:", "did you mean values"),
        ("Status.Loudspeaker", "Overlapping.Low", "Overlapping is unsound"),
        ("  keys:", "  startup: [{id: 0, data: 1}]\n  keys:", "bytes in hex"),
        ("  keys:", "  startup: [{id: 0, message: Command}]\n  keys:", "either message"),
        ("  keys:", "  startup: [{message: Comand}]\n  keys:", "did you mean Command"),
        ("  keys:", "  ask: {Stats: remote}\n  keys:", "did you mean Status"),
        ("  keys:", "  ask: {Status: rtr}\n  keys:", "write remote"),
        ("  keys:", "  ask: {Status: {mesage: Command}}\n  keys:", "did you mean message"),
    ],
)
def test_a_profile_that_does_not_fit_its_dbc_is_refused(old, new, named, other_style):
    edit(profile := other_style, old, new)
    with pytest.raises(InputError, match=r"radio.yaml, line") as refusal:
        load_profile(profile)
    assert named in refusal.value.text.en


@pytest.mark.parametrize(("source", "destination", "goes_to"), [(0x31, 0xFE, 0x31), (0xFE, 0xFE, 0xFE), (0x31, 7, 7)])
def test_a_j1939_key_goes_to_the_address_that_the_radio_really_has(
    source, destination, goes_to, j1939, profile, panel_on, tmp_path
):
    dbc = profile.with_name("radio.dbc")
    dbc.write_text(dbc.read_text().replace(" 544 ", f" {0x98EF0080 | destination << 8} "))
    panel = panel_on([from_address(source, 1)])
    panel.verify()
    with can.Bus(str(tmp_path), "virtual", can_filters=[{"can_id": 0xEF0000, "can_mask": 0xFF0000}]) as listener:
        with panel.hold("HangUp"):
            pass
        assert listener.recv(PATIENCE_S).arbitration_id == 0x18EF0080 | goes_to << 8
