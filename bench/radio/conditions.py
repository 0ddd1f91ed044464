"""What procedures and standing rules both expect of a radio. Each gives one of these its own way to look."""

from collections.abc import Callable
from dataclasses import replace

from bench.checks.condition import Condition, Observation
from bench.radio.rules.rule import Topic
from drivers.panel.operator import MODE_NAMES
from drivers.profiles.radio import Mode
from reports.text import Text, tr

Look = Callable[[int | None], Observation]


def _not_looked_at(_since: int | None) -> Observation:
    raise NotImplementedError


def _expecting(name: str, expected: Text, witness: str, topic: Topic, forbids: bool = False) -> Condition:
    return Condition(name, expected, witness, _not_looked_at, forbids=forbids, topic=topic)


BRAKE_RELEASED = _expecting("brake_released", tr("The brake is not applied"), "brake", Topic.BRAKE, forbids=True)
BRAKE_HELD = replace(BRAKE_RELEASED, name="brake_held", expected=tr("The brake stays applied"), is_stop=True)
BRAKE_APPLIED = replace(
    BRAKE_HELD, name="brake_applied", expected=tr("The brake is applied on STOP, and no sooner"), forbids=False
)
LOUDSPEAKER_ON = _expecting("loudspeaker_on", tr("299 is on the loudspeaker"), "panel", Topic.EMERGENCY_CALL)
DRIVER_HEARD = _expecting("driver_heard", tr("The driver can talk in 299"), "network", Topic.EMERGENCY_CALL)
STOP_NOT_DIALLED = _expecting(
    "stop_not_dialled", tr("No call to 499 leaves the radio"), "network", Topic.DIALLING, forbids=True
)


def on_the_display(name: str, label: str, shown: bool, topic: str = "") -> Condition:
    if shown:
        expected = tr('The display shows "{label}"', label=label)
    else:
        expected = tr('The display does not show "{label}"', label=label)
    return Condition(name, expected, "panel", _not_looked_at, forbids=not shown, topic=topic)


def stop_shown(label: str) -> Condition:
    return replace(on_the_display("stop_shown", label, True, Topic.STOP_TEXT), is_stop=True)


def stop_not_shown(label: str) -> Condition:
    return on_the_display("stop_not_shown", label, False, Topic.STOP_TEXT)


def broadcast_hidden(label: str) -> Condition:
    return on_the_display("broadcast_hidden", label, False, Topic.BROADCAST_TEXT)


def call_joined(number: str) -> Condition:
    return _expecting("call_joined", tr("The radio joins {number} by itself", number=number), "network", Topic.JOIN)


def call_kept(number: str) -> Condition:
    expected = tr("The radio stays in {number}", number=number)
    return _expecting("call_kept", expected, "network", Topic.EMERGENCY_CALL)


def mode_kept(mode: Mode) -> Condition:
    name = MODE_NAMES[mode]
    expected = tr("The radio stays in {name}", name=name)
    return _expecting("mode_kept", expected, "panel", Topic.MODE)


def mode_read(mode: Mode) -> Text:
    name = MODE_NAMES[mode]
    return tr("It was in {name}.", name=name)
