"""The part of a radio profile that the plan `radio` needs."""

from drivers.device_profile import Section


class Duties(Section):
    pass
