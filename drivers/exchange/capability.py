"""What a procedure can ask of an exchange."""

from abc import abstractmethod
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from drivers.capabilities import Capability
from drivers.gsmr.calls import Call
from drivers.timeline import Moment

if TYPE_CHECKING:
    from drivers.exchange.sound import Packet


@dataclass(frozen=True)
class Handling:
    """What the exchange does with the calls to one group."""

    connect_delay_s: float = 0
    disconnect_delay_s: float = 0
    refuse: bool = False
    drop_after_s: float | None = None


@dataclass(eq=False)
class TerminalCall:
    """Posted on the timeline when it is dialled, and filled in as it goes on."""

    number: str
    call: Call
    dialled: float
    offered: bool = False  # the exchange called the terminal
    acknowledged: bool = False  # the terminal has reacted to that call, or has confirmed the answer to its own
    connected: Moment | None = None
    released: float | None = None  # the terminal asked for its end
    unknown_info: float | None = None  # the last request in the call that meant nothing to the exchange
    disconnected: Moment | None = None  # also if it was refused or dropped
    packets: "list[Packet]" = field(default_factory=list)


@dataclass(frozen=True)
class Unreadable:
    """The terminal sent something that may have been a call or its end, and the exchange could not take it."""

    start_line: str


class ExchangeCapability(Capability):
    """Answers group calls and broadcasts, and refuses other calls. Posts each TerminalCall and Unreadable."""

    role = "exchange"

    @abstractmethod
    def handle(self, group: str, handling: Handling) -> None: ...

    @abstractmethod
    def offer(self, call: Call) -> None:
        """Call the terminal that called last, as when someone else has raised this group call."""

    @abstractmethod
    def hears_terminal(self, within_s: float) -> bool:
        """Whether the terminal that called last gives a sign of life from now on."""

    @abstractmethod
    def clear(self) -> None:
        """End every call, and forget each Handling."""
