"""Drivers that read the radio's SIM card."""

from drivers.sim.modem import ModemSimDriver
from drivers.sim.pcsc import PcscSimDriver

__all__ = ["ModemSimDriver", "PcscSimDriver"]
