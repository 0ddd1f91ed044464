"""Drivers that give the radio its network and its calls."""

from drivers.network.emulator import ModuleEmulatorDriver
from drivers.network.operator_fixture import OperatorFixtureDriver
from drivers.network.relay_fixture import RelayFixtureDriver

__all__ = ["ModuleEmulatorDriver", "OperatorFixtureDriver", "RelayFixtureDriver"]
