"""What the bench itself does to a radio, and reads from its panel, as facts on the timeline.

A stimulus is posted before it is given, so that the radio's answer never stands ahead of it.
"""

from dataclasses import dataclass

from drivers.gsmr.calls import RunningCall
from drivers.gsmr.network import Plmn
from drivers.profiles.radio import Mode
from reports.text import Text


@dataclass(frozen=True)
class Switched:
    """The radio's power. The calls end when it goes off."""

    on: bool


@dataclass(frozen=True)
class ContactAtPowerOn:
    """Only changes of the brake contact are on the timeline otherwise."""

    applied: bool


@dataclass(frozen=True)
class Started:
    """The radio is through its start, as far as the bench can see."""


@dataclass(frozen=True)
class CallStarting:
    running: RunningCall
    is_probe: bool = False  # no procedure asked for it: it shows that the radio is listening


@dataclass(frozen=True)
class CallEnding:
    running: RunningCall


@dataclass(frozen=True)
class NetworkChanging:
    plmn: Plmn | None  # None for a loss of coverage


@dataclass(frozen=True)
class CellChanging:
    pass


@dataclass(frozen=True)
class TalkerChanging:
    """Another member of a group call takes its uplink, or frees it."""


@dataclass(frozen=True)
class TakenIn:
    """The radio has shown that it knows of a change in the network, or has had all its time to learn of it."""


@dataclass(frozen=True)
class ModeAsked:
    mode: Mode


@dataclass(frozen=True)
class ModeEntered:
    mode: Mode


@dataclass(frozen=True)
class DriverBegan:
    what: Text
    dialled: str | None = None


@dataclass(frozen=True)
class DriverFinished:
    pass


@dataclass(frozen=True)
class PanelRead:
    """A field is None where no instrument reads it."""

    display: str | None = None
    loudspeaker: bool | None = None
    other_mode: Mode | None = None  # the radio is in this mode, and the bench left it in another
