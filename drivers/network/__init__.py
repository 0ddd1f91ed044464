"""Drivers that give the radio its network and its calls."""

from drivers.network.emulator import ModuleEmulatorDriver

__all__ = ["ModuleEmulatorDriver"]
