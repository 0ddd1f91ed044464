"""The network around the radio: whose it is, whether it is in reach, and which calls run in it."""

from dataclasses import dataclass, field

from drivers.gsmr.calls import HOME_AREA, RunningCall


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


@dataclass
class Network:
    plmn: Plmn = GSMR_CZ
    in_reach: bool = True
    cell_areas: tuple[str, ...] = (HOME_AREA, *OVERLAPPING_AREAS)
    calls: list[RunningCall] = field(default_factory=list)

    def start(self, running: RunningCall) -> None:
        self.calls.append(running)

    def end(self, running: RunningCall) -> None:
        if running in self.calls:
            self.calls.remove(running)

    def change_to(self, plmn: Plmn) -> None:
        if plmn != self.plmn:
            self.calls.clear()
        self.plmn = plmn
        self.in_reach = True

    def calls_in_cell(self) -> list[RunningCall]:
        return [each for each in self.calls if not each.call.is_group or each.call.area in self.cell_areas]
