"""The named faults of the virtual bench. Each module here lists some in FAULTS."""

from importlib import import_module
from pkgutil import iter_modules

from bench.virtual.fault import Fault

__all__ = ["FAULTS", "Fault", "Faults"]

FAULTS: dict[str, Fault] = {
    name: fault
    for module in iter_modules(__path__, f"{__name__}.")
    for name, fault in import_module(module.name).FAULTS.items()
}


class Faults:
    """The faults that are switched on. A misspelt name raises, where a set would quietly say no."""

    def __init__(self, names: tuple[str, ...]) -> None:
        self._on = dict.fromkeys(FAULTS, False) | dict.fromkeys(names, True)

    def __contains__(self, name: str) -> bool:
        return self._on[name]
