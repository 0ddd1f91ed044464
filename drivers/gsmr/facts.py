"""What an exchange on the AT link establishes. The driver stamps each fact as its bytes reach the wire."""

from dataclasses import dataclass

from drivers.gsmr.calls import RunningCall


@dataclass(frozen=True)
class Commanded:
    """The host sent a whole command line."""

    line: str


@dataclass(frozen=True)
class UnknownCommand:
    name: str


@dataclass(frozen=True)
class ToldRegistered:
    """The host was told that the module is in a network."""


@dataclass(frozen=True)
class Announced:
    """The host was first told of this call by name, in the ringing or in the call list."""

    running: RunningCall


@dataclass(frozen=True)
class Joined:
    running: RunningCall


@dataclass(frozen=True)
class Left:
    """The host itself left the call."""

    running: RunningCall


@dataclass(frozen=True)
class Dialled:
    """The host tried to make a call, whatever came of it."""

    dial_string: str


Fact = Commanded | UnknownCommand | ToldRegistered | Announced | Joined | Left | Dialled
