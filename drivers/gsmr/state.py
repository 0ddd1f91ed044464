"""All that the module remembers between power-on and power-off."""

from dataclasses import dataclass, field

from drivers.gsmr.calls import RunningCall
from drivers.gsmr.dialect import Dialect
from drivers.gsmr.facts import Announced, Fact, Joined, Left, Uplink
from drivers.gsmr.network import Network, Plmn
from drivers.gsmr.results import Result
from drivers.gsmr.settings import Settings
from drivers.gsmr.sim import Sim


@dataclass
class ModuleState:
    network: Network
    sim: Sim
    dialect: Dialect
    settings: Settings = field(default_factory=Settings)
    stored_settings: Settings = field(default_factory=Settings)
    now: float = 0.0

    radio_on: bool = True  # +CFUN
    selection_mode: int = 0  # +COPS
    default_priority: int = 4
    restart_wanted: bool = False

    active: RunningCall | None = None
    background: set[RunningCall] = field(default_factory=set)  # rejected, left or held: these do not ring
    announced: set[RunningCall] = field(default_factory=set)
    ptt_mode: int = 0
    ptt_expires: float = 0.0
    facts: list[Fact] = field(default_factory=list)  # those of the answer being made

    release_cause: str = "no cause recorded"  # +CEER
    user_information: dict[int, bytes] = field(default_factory=dict)  # +CUUS1, by the message that is to carry it
    pending: list[str | Result] = field(default_factory=list)  # what the network answers after the command's OK

    @property
    def attached(self) -> bool:
        """False once the host itself has taken the module off the air."""
        return self.radio_on and self.selection_mode != 2

    @property
    def plmn(self) -> Plmn | None:
        return self.network.plmn if self.attached and self.network.in_reach else None

    def audible_calls(self) -> list[RunningCall]:
        if self.plmn is None:
            return []
        return [
            each
            for each in self.network.calls_in_cell()
            if each is self.active or each.past_sim_filter or self.sim.accepts(each.call)
        ]

    def ringing_calls(self) -> list[RunningCall]:
        return [each for each in self.audible_calls() if each is not self.active and each not in self.background]

    def announce(self, running: RunningCall) -> None:
        if running not in self.announced:
            self.announced.add(running)
            self.facts.append(Announced(running))

    def push_to_talk(self, mode: int) -> None:
        if self.active is not None and bool(mode) != bool(self.ptt_mode):
            self.facts.append(Uplink(self.active, held=bool(mode)))
        self.ptt_mode = mode

    def join(self, running: RunningCall) -> None:
        self.leave()
        self.active = running
        self.background.discard(running)
        self.facts.append(Joined(running))

    def leave(self) -> None:
        """A group call goes on without the module; a point-to-point call ends."""
        if self.active is None:
            return
        if not self.active.call.is_group:
            self.network.end(self.active)
        self.push_to_talk(0)
        self.facts.append(Left(self.active))
        self.active = None

    def hold(self) -> None:
        self.push_to_talk(0)
        if self.active is not None:
            self.background.add(self.active)
            self.facts.append(Left(self.active))
        self.active = None
