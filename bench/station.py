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

_VIRTUAL_MAKER = "stopbench,virtual"
# Calls end and outputs are released while the links that watch them are still open.
_CLOSING_ORDER = ("power", "network", "panel", "brake")


class Station:
    def __init__(self, bench_file: BenchFile, operator: Operator, fitment: Fitment) -> None:
        self._target = bench_file.target
        self.context = Context.of(self._target)
        self.context.profile, self.context.operator = bench_file.profile, operator
        # With no wire to the valve, the sensor has nothing to say.
        self._drivers = {
            name: each for name, each in bench_file.drivers.items() if (name, fitment) != ("brake", "unwired")
        }
        self.network: NetworkCapability = self._drivers["network"]
        self.brake: BrakeCapability | None = self._drivers.get("brake")
        self.panel: PanelCapability = self._drivers["panel"]
        self.power: PowerCapability = self._drivers["power"]

    def open(self) -> None:
        """Open every link. Nothing is switched yet."""
        for driver in self._drivers.values():
            self._target.activate(driver)

    def instruments(self) -> list[Instrument]:
        return [
            Instrument(
                capability=name,
                driver=type(driver).__name__,
                description=driver.description,
                simulated=driver.description.startswith(_VIRTUAL_MAKER),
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
        for driver in (opened[name] for name in _CLOSING_ORDER if name in opened):
            try:
                self._target.deactivate(driver)
            except BenchError as error:
                errors.append(error)
                driver.state = BindingState.bound  # or labgrid tries again at exit, and prints a traceback
        return errors

    def _opened(self) -> dict[str, Any]:
        return {name: driver for name, driver in self._drivers.items() if driver.state is BindingState.active}
