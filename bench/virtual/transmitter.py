"""What the virtual radio's transmitter puts on its antenna socket."""

from typing import NamedTuple

from bench.virtual.faults import Faults

_TOP_CHANNEL = 973


class Burst(NamedTuple):
    dbm: float
    hertz_off: float
    phase_rms: float
    phase_peak: float


def burst_of(faults: Faults, channel: int) -> Burst:
    below_top = _TOP_CHANNEL - channel
    dbm = 38.6 + 0.03 * below_top + 3 * ("too-much-power" in faults)
    return Burst(
        dbm=dbm - 2.5 * ("weak-on-top-channel" in faults and not below_top),
        hertz_off=-140 if "off-frequency" in faults else below_top - 21,
        phase_rms=7.2 if "noisy-phase" in faults else 1.8,
        phase_peak=-27 if "phase-spikes" in faults else -6.5,
    )
