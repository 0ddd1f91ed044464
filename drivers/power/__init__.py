"""Drivers that power and restart the radio."""

from drivers.power.operator import OperatorPowerDriver
from drivers.power.scpi import ScpiSupplyDriver

__all__ = ["OperatorPowerDriver", "ScpiSupplyDriver"]
