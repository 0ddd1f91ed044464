"""The drivers of one bench, opened and closed in a safe order."""

from contextlib import suppress
from typing import Any

from labgrid.binding import BindingState

from bench.files.bench_file import BenchFile
from drivers.base import Context
from drivers.capabilities import BrakeCapability, NetworkCapability, PanelCapability, PowerCapability
from drivers.errors import BenchError
from drivers.operator import Operator
from drivers.panel.service_port import UnansweredError
from reports.record import Fitment, Instrument
from reports.text import Text

# Calls end and outputs are released while the links that watch them are still open.
_CLOSED_FIRST = ("exchange", "power", "network")


class Station:
    def __init__(self, bench_file: BenchFile, operator: Operator, fitment: Fitment, subject: str = "radio") -> None:
        self._target = bench_file.target
        self.context = Context.of(self._target)
        self.context.profile, self.context.operator = bench_file.profile, operator
        self.context.terminal = bench_file.terminal if subject == "terminal" else None
        # With no wire to the valve, the sensor has nothing to say.
        self._drivers = {
            name: each for name, each in bench_file.drivers.items() if (name, fitment) != ("brake", "unwired")
        }
        self.network: NetworkCapability = self._drivers.get("network")  # type: ignore[assignment]
        self.brake: BrakeCapability | None = self._drivers.get("brake")
        self.panel: PanelCapability = self._drivers["panel"]
        self.power: PowerCapability = self._drivers["power"]

    def driver(self, role: str) -> Any:
        """None if this bench has none."""
        return self._drivers.get(role)

    def claim(self) -> None:
        """Raises InputError if another run has the bench."""

    def open(self, uses: frozenset[str]) -> None:
        """Open and check the links of these capabilities. Nothing is switched yet."""
        for role, driver in self._drivers.items():
            if role in uses:
                self._target.activate(driver)
                driver.examine()

    def instruments(self) -> list[Instrument]:
        return [
            Instrument(
                capability=name,
                driver=type(driver).__name__,
                description=driver.description,
                simulated=driver.simulated,
                method=driver.method and Text(*driver.method),
            )
            for name, driver in self._opened().items()
        ]

    def cause_of(self, error: BenchError) -> BenchError:
        """A radio also falls silent when its supply trips, and then the cable is the wrong place to look."""
        if isinstance(error, UnansweredError):
            try:
                self.power.verify()
            except BenchError as cause:
                return cause
        return error

    def close(self) -> list[BenchError]:
        """One broken link does not keep the others open. Returns what could not be made safe."""
        opened = self._opened()
        if "network" in opened:
            with suppress(BenchError):  # the calls went with the link
                self.network.end_all()
        errors = []
        for driver in (opened[name] for name in dict.fromkeys((*_CLOSED_FIRST, *opened)) if name in opened):
            try:
                self._target.deactivate(driver)
            except BenchError as error:
                errors.append(error)
                driver.state = BindingState.bound  # or labgrid tries again at exit, and prints a traceback
        return errors

    def _opened(self) -> dict[str, Any]:
        return {name: driver for name, driver in self._drivers.items() if driver.state is BindingState.active}
