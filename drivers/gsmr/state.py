"""All that the module remembers between power-on and power-off."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import count

from drivers.gsmr.calls import RunningCall
from drivers.gsmr.dialect import Dialect
from drivers.gsmr.facts import Announced, Fact, Joined, Left, Uplink
from drivers.gsmr.memory import Memory
from drivers.gsmr.mux.frames import MuxOptions
from drivers.gsmr.network import Network, Plmn
from drivers.gsmr.results import Result
from drivers.gsmr.settings import BAUD_RATES, Settings
from drivers.gsmr.sim import Sim

_CROSSING_S = 0.5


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

    memory: Memory = field(default_factory=Memory)
    armed_levels: set[int] = field(default_factory=set)  # auto-answer that the host has switched on
    call_numbers: dict[RunningCall, int] = field(default_factory=dict)  # point-to-point calls that the host knows
    dialled_at: dict[RunningCall, float] = field(default_factory=dict)
    hex_ussd: bool = False  # the host wrote its last request so
    text_wanted: Callable[[str], Iterable[str]] | None = None  # takes the message that follows a prompt
    mux_wanted: MuxOptions | None = None
    baud_rates: tuple[int, ...] = BAUD_RATES  # those that the port can be set to
    auto_answered_at: float | None = None  # of the active call

    @property
    def attached(self) -> bool:
        """False while the host keeps the module off the air, or has not given the PIN."""
        return self.radio_on and self.selection_mode != 2 and self.sim.lock.is_open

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

    def number_of(self, running: RunningCall) -> int:
        """A call keeps its number until it ends (22.030 6.5.5.1)."""
        free = next(number for number in count(1) if number not in self.call_numbers.values())
        return self.call_numbers.setdefault(running, free)

    def held_calls(self) -> list[RunningCall]:
        return [each for each in self.audible_calls() if each in self.background and not each.call.is_group]

    def answers_by_itself(self, running: RunningCall) -> bool:
        """Auto-answer takes a call at its levels when idle, or in place of a lower one (23.067 cl. 6)."""
        call = running.call
        levels = self.sim.auto_answer & (self.armed_levels | self.dialect.auto_answer)
        is_free = self.active is None or call.outranks(self.active.call)
        return call.priority in levels and is_free and running.joinable and self.sim.accepts(call)

    @property
    def has_just_auto_answered(self) -> bool:
        """So lately that the host's command may have crossed the news of it."""
        answered_at = self.auto_answered_at
        return self.active is not None and answered_at is not None and self.now < answered_at + _CROSSING_S

    def join(self, running: RunningCall, by_module: bool = False) -> None:
        self.step_aside()
        self.active, self.auto_answered_at = running, self.now if by_module else None
        self.background.discard(running)
        self.facts.append(Joined(running, by_module))

    def step_aside(self) -> None:
        """Free the speech channel. A point-to-point call is only held: ending it is the host's job."""
        if self.active is None or self.active.call.is_group:
            self.leave()
            return
        self.background.add(self.active)
        self.facts.append(Left(self.active, by_module=True))
        self.active = None

    def end(self, running: RunningCall) -> None:
        """The host ends a call, and so needs no report of it."""
        if running is self.active:
            self.leave()
        self.call_numbers.pop(running, None)
        self.network.end(running)

    def end_all(self) -> None:
        for running in self.held_calls():
            self.end(running)
        self.leave()

    def leave(self) -> None:
        """A group call goes on without the module; a point-to-point call ends."""
        if self.active is None:
            return
        if not self.active.call.is_group:
            self.call_numbers.pop(self.active, None)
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
