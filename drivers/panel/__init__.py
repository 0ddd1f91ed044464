"""Drivers for the radio's display, loudspeaker and keys."""

from drivers.panel.can_panel import CanPanelDriver
from drivers.panel.operator import OperatorPanelDriver
from drivers.panel.serial_panel import SerialPanelDriver

__all__ = ["CanPanelDriver", "OperatorPanelDriver", "SerialPanelDriver"]
