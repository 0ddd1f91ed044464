"""Drivers that power and restart the radio."""

from drivers.power.operator import OperatorPowerDriver
from drivers.power.scpi import ScpiSupplyDriver
from drivers.power.switch import SwitchedPowerDriver

__all__ = ["OperatorPowerDriver", "ScpiSupplyDriver", "SwitchedPowerDriver"]
