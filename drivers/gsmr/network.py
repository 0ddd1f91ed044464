"""The network around the radio: whose it is, whether it is in reach, and which calls run in it."""

from dataclasses import dataclass, field

from drivers.gsmr.calls import HOME_AREA, RunningCall, Service
from drivers.gsmr.follow_me import FollowMe


@dataclass(frozen=True)
class Plmn:
    code: str  # MCC and MNC
    name: str  # what a real module prints is unknown, so a profile can replace it

    def __str__(self) -> str:
        return f"{self.code[:3]}-{self.code[3:]}"


GSMR_CZ = Plmn("23098", "GSM-R CZ")
GSMR_AT = Plmn("23291", "GSM-R AT")
GSMR_DE = Plmn("26210", "GSM-R DE")
GSMR_PL = Plmn("26035", "GSM-R PL")
GSMR_SK = Plmn("23199", "GSM-R SK")
PUBLIC_CZ = Plmn("23001", "T-Mobile CZ")
PUBLIC_CZ_NEAR_MISS = Plmn("23099", "Vodafone CZ")

# Group call areas overlap, so one cell can announce calls of several. These differ from ours in one digit.
OVERLAPPING_AREAS = ("12346", "22345")

# The network's group call register gives these their priority, whatever was dialled (23.067 8.1).
GROUP_PRIORITIES = {(Service.GROUP, "299"): 0, (Service.GROUP, "599"): 0, (Service.BROADCAST, "499"): 1}


@dataclass
class Network:
    plmn: Plmn = GSMR_CZ
    in_reach: bool = True
    cell_areas: tuple[str, ...] = (HOME_AREA, *OVERLAPPING_AREAS)
    calls: list[RunningCall] = field(default_factory=list)
    neighbours: tuple[Plmn, ...] = ()  # in reach as well, as at a border
    channels: int | None = None  # how many calls the cell can carry
    follow_me: FollowMe = field(default_factory=FollowMe)
    cell: tuple[int, int] | None = None  # location area and cell identity; None is the network's first cell
    short_messages: list[str] = field(default_factory=list)  # as the radio sent them
    refuses_the_radio: bool = False  # no call that the radio dials is set up

    def start(self, running: RunningCall) -> bool:
        """In a full cell a call takes the channel of the lowest one that it outranks. False if there is none."""
        if running.from_radio and self.refuses_the_radio:
            return False
        if self.channels is not None and len(self.calls) >= self.channels:
            lower = [each for each in self.calls if running.call.outranks(each.call)]
            if not lower:
                return False
            lowest = next(each for each in lower if not any(each.call.outranks(other.call) for other in lower))
            lowest.pre_empted = True
            self.end(lowest)
        self.calls.append(running)
        return True

    def end(self, running: RunningCall) -> None:
        if running in self.calls:
            self.calls.remove(running)

    def change_to(self, plmn: Plmn) -> None:
        if plmn != self.plmn:
            self.calls.clear()
        self.plmn = plmn
        self.in_reach = True
        self.neighbours = ()

    @property
    def location(self) -> tuple[int, int]:
        """Each network has a location area of its own, for hosts that watch it to notice a change."""
        return self.cell or (int(self.plmn.code) % 0x10000, 1)

    def available(self) -> tuple[Plmn, ...]:
        return (self.plmn, *self.neighbours) if self.in_reach else ()

    def select(self, plmn: Plmn) -> None:
        """Move to one of the available networks. The others stay in reach."""
        others = tuple(each for each in self.available() if each != plmn)
        self.change_to(plmn)
        self.neighbours = others

    def calls_in_cell(self) -> list[RunningCall]:
        return [each for each in self.calls if not each.call.is_group or each.call.area in self.cell_areas]
