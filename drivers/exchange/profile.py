"""The terminal profile: all that differs from one make of terminal to the next."""

from drivers.device_profile import DeviceProfile


class TerminalProfile(DeviceProfile):
    pass
