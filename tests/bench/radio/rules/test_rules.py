"""The standing rules, on timelines that the test writes. The times are those of the default profile."""

from dataclasses import replace

import pytest

from bench.radio import events
from bench.radio.rules.model import Model
from bench.radio.rules.reader import RuleReader
from bench.radio.words import dials_stop, says_stop
from drivers.capabilities import BrakeEdge
from drivers.gsmr.calls import EMERGENCY_CALL, STOP_BROADCAST, Call, RunningCall, Service
from drivers.gsmr.facts import Joined, Left, ToldRegistered
from drivers.gsmr.network import GSMR_DE
from drivers.profiles.radio import Texts, Timing
from drivers.timeline import Moment, Timeline
from reports.text import Text

ON, OFF = BrakeEdge(True), BrakeEdge(False)
STOP = events.PanelRead(display="! STOP !")
HEARD, MUTE = events.PanelRead(loudspeaker=True), events.PanelRead(loudspeaker=False)
EMERGENCY, BROADCAST = RunningCall(EMERGENCY_CALL), RunningCall(STOP_BROADCAST)
STRAY = RunningCall(replace(STOP_BROADCAST, area="12346"))
CALLER = RunningCall(Call(Service.POINT_TO_POINT, "499"))
BOOT = [events.Switched(True), events.ContactAtPowerOn(True), 1, OFF, 1, ToldRegistered()]
NEVER_RELEASED = [events.Switched(True), events.ContactAtPowerOn(True), 1, ToldRegistered()]
START = [*BOOT, 1, events.Started(), events.ModeEntered("train"), 20]
IN_299 = [events.CallStarting(EMERGENCY), Joined(EMERGENCY), 0.1]
BOTH = [*IN_299, events.CallStarting(BROADCAST), 0.1]
ENDED = [events.CallEnding(BROADCAST), events.CallEnding(EMERGENCY)]
TALKS = events.DriverBegan(Text.verbatim("PTT"))


def shows(text):
    return events.PanelRead(display=text)


def breaches(*story, has_stop=True, **timing):
    """A number in the story is a wait in seconds."""
    timeline, time = Timeline(), 0.0
    for fact in story:
        time += fact if isinstance(fact, int | float) else 0.001
        timeline.post(fact, Moment(time, time))
    reader = RuleReader(timeline, Model(Timing(**timing), has_stop, sees_joins=True), Texts(), bounce_s=0.02)
    reader.catch_up(time)
    return reader.take_breaches()


@pytest.mark.parametrize(
    ("story", "name", "clause"),
    [
        ([*BOOT, 0.1, ON, 0.3, OFF], "brake_released", "3.1.4"),
        ([*START, *IN_299, events.CallStarting(STRAY), 0.1, ON], "brake_released", "2.6"),
        ([*START, events.CallStarting(EMERGENCY), events.CallStarting(BROADCAST), 1, ON], "brake_released", "3.1.4"),
        ([*START, events.ModeEntered("shunting"), *BOTH, ON], "brake_released", "5.1.7"),
        ([*START, *BOTH, 8], "brake_applied", "5.1.2"),
        ([*NEVER_RELEASED, 1, events.Started(), 1], "brake_released", "3.1.3"),
        ([*NEVER_RELEASED, *BOTH, events.Started(), 1, *ENDED, 20, OFF], "brake_held", "5.1.5"),
        ([*START, *BOTH, ON, 1, *ENDED, 60, OFF], "brake_held", "5.1.5"),
        ([*START, *BOTH, ON, 0.005, OFF, 1], "brake_held", "5.1.5"),
        ([*START, events.NetworkChanging(GSMR_DE), *BOTH, shows("STOP Další hovor")], "stop_not_shown", "5.3.1"),
        ([*START, *BOTH, ON, shows("! STOP ! Další hovor")], "broadcast_hidden", "5.1.4"),
        ([*START, *BOTH, ON, STOP, *ENDED, shows("Konec 499")], "broadcast_hidden", "5.1.4"),
        ([*START, *IN_299, HEARD, events.CallStarting(BROADCAST), MUTE, 0.1, ON, HEARD], "loudspeaker_on", "3.1.5"),
        ([*START, *IN_299, HEARD, TALKS, MUTE, events.DriverFinished(), 8, MUTE], "loudspeaker_on", "3.1.5"),
        ([*START, events.NetworkChanging(GSMR_DE), *BOTH, Left(EMERGENCY)], "call_kept", "5.3.1"),
        ([*START, events.ModeEntered("simplex"), events.PanelRead(other_mode="train")], "mode_kept", "5.1.9"),
    ],
)
def test_a_breach_is_found_under_its_clause(story, name, clause):
    (breach,) = breaches(*story)
    assert (breach.condition.name, clause in breach.condition.clauses) == (name, True)


@pytest.mark.parametrize(
    "story",
    [
        [events.Switched(True), events.ContactAtPowerOn(True), OFF, 0.3, ON, 0.3, OFF, 1, ToldRegistered(), 9],
        [events.Switched(True), events.ContactAtPowerOn(True), ToldRegistered(), 3, OFF, 0.003, ON, 0.003, OFF, 9],
        [*START, *BOTH, ON, 0.003, OFF, 0.003, ON, 60, events.Switched(False), OFF, 5],
        [*START, *BOTH, *ENDED, 1, ON, 60],
        [*START, *BOTH, *ENDED, 60],
        [*NEVER_RELEASED, *BOTH, events.Started(), 1, *ENDED, 60],
        [*START, *BOTH, ON, STOP, events.ModeEntered("shunting"), shows("Další hovor 499")],
        [*START, *BOTH, ON, *[STOP, 1, shows("NOUZE 299"), 1] * 10],
        [*START, events.CallStarting(BROADCAST), shows("499"), *IN_299, shows("499"), ON, STOP],
        [*START, *IN_299, HEARD, TALKS, MUTE, 20, MUTE, events.DriverFinished(), 1, MUTE, HEARD],
        [*START, shows("km 499"), *BOTH, ON, shows("! STOP ! km 499"), shows("! STOP ! 499,8")],
        [*START, *IN_299, HEARD, events.CallEnding(EMERGENCY), MUTE],
        [*START, *IN_299, TALKS, events.DriverFinished(), Left(EMERGENCY)],
        [*START, events.ModeEntered("shunting"), *BOTH, events.ModeEntered("train"), 60],
        [*START, events.ModeEntered("shunting"), *BOTH, events.ModeEntered("train"), 60, ON],
        [*START, events.ModeAsked("shunting"), *BOTH, 60],
    ],
)
def test_what_a_sound_radio_may_do_is_no_breach(story):
    assert breaches(*story) == []


def test_a_breach_says_what_had_just_happened():
    (breach,) = breaches(*START, events.CallStarting(EMERGENCY, is_probe=True), Joined(EMERGENCY), 0.05, ON)
    assert breach.circumstances.en.startswith("That was 0.05 s after")
    assert "the radio's joining the group call 299. The bench had made" in breach.circumstances.en


@pytest.mark.parametrize(
    ("story", "told"),
    [
        ([events.NetworkChanging(GSMR_DE), 1, *BOTH, ON], "The radio was in the network 262-10."),
        ([events.ModeEntered("shunting"), 1, *BOTH, ON], "The driver had chosen shunting mode."),
        ([*IN_299, events.CallStarting(STRAY), 1, ON], "after the start of the broadcast 499 in area 12346."),
        ([*IN_299, events.CallStarting(CALLER), 1, ON], "a point-to-point call with the number 499."),
        (
            [*IN_299, events.CallStarting(CALLER), 1, events.CallEnding(EMERGENCY), events.CallEnding(CALLER), 1, ON],
            "the end of the group call 299 in area 12345, the end of a point-to-point call",
        ),
    ],
)
def test_a_breach_names_what_set_it_apart(story, told):
    (breach,) = breaches(*START, *story)
    assert told in breach.circumstances.en


def test_a_loudspeaker_that_stays_off_after_ptt_is_told_so():
    (breach,) = breaches(*START, *IN_299, HEARD, TALKS, MUTE, events.DriverFinished(), 8, MUTE)
    assert "since the driver let go" in breach.condition.look(None).seen.en


@pytest.mark.parametrize(("delay_s", "is_its_answer"), [(0.05, True), (30, False)])
def test_a_breach_just_after_the_end_of_a_call_may_be_the_answer_to_that_call(delay_s, is_its_answer):
    probe = [*START, events.CallStarting(EMERGENCY, is_probe=True), Joined(EMERGENCY)]
    (during,) = breaches(*probe, ON)
    (after,) = breaches(*probe, events.CallEnding(EMERGENCY), delay_s, ON)
    assert after.by_a_probe is is_its_answer
    assert (after.situations[0] == during.situations[0]) is is_its_answer


def test_each_of_two_quick_pulses_is_a_breach():
    assert len(breaches(*START, *IN_299, ON, 0.05, OFF, 0.05, ON, 0.05, OFF)) == 2


def test_only_the_declared_self_test_is_forgiven():
    assert not breaches(*BOOT, 1, ON, 0.3, OFF, 9, self_test_s=2)
    assert breaches(*BOOT, 3, ON, 0.3, OFF, 9, self_test_s=2)


def test_a_radio_without_stop_never_brakes():
    assert not breaches(*START, *BOTH, 60, has_stop=False)
    assert [each.condition.clauses for each in breaches(*START, *BOTH, ON, has_stop=False)] == [("5.4.1",)]


def test_stop_is_known_in_any_form_and_not_inside_a_word():
    assert all(says_stop(each, Texts()) for each in ("!STOP!", "Stop", "S T O P", "NOUZESTOP", "STOPDALSI HOVOR"))
    assert not any(says_stop(each, Texts()) for each in ("3. listopadu", "Stopa 2", "NOUZE 299"))


def test_only_a_broadcast_counts_as_dialling_stop():
    assert all(map(dials_stop, ("*18#499", "*18*751#499", "*18#0499", "*18#12345499", "5112345499")))
    assert not any(map(dials_stop, ("499", "*17#499", "*18#4990", "5012345499", "*18#200")))
