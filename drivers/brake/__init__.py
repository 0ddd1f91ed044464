"""Drivers that sense the contact of the brake-valve relay."""

from drivers.brake.modbus import ModbusBrakeDriver, ModbusTCPInput

__all__ = ["ModbusBrakeDriver", "ModbusTCPInput"]
