"""How long the cases of the STOP plans take, for the expected duration of a run.

A `step` is the wait after a change that the radio shows it has taken in. A `glance` is its time to answer a
stimulus with its brake. Their numbers are averages over the seeds; benchmarks/duration.py compares the sum with a run.
"""

from bench.procedures import Timing

_USUAL_GLANCE_S = 0.2  # twice a radio's reaction time, which is not known before the run


def _waits(timing: Timing, steps: float, glances: float = 0) -> float:
    return steps * timing.follow_up_s + glances * max(_USUAL_GLANCE_S, timing.follow_up_s / 4)


def first_start(timing: Timing) -> float:
    return timing.start_s + timing.settle_s


def periodic_stop(timing: Timing) -> float:
    return timing.hold_s + timing.settle_s + _waits(timing, steps=0, glances=4)


def holding_until_a_restart(timing: Timing) -> float:
    return 2 * timing.hold_s + first_start(timing) + timing.quiet_s + _waits(timing, steps=2, glances=2)


def near_miss(timing: Timing) -> float:
    return timing.quiet_s + _waits(timing, steps=4, glances=6)


def calls_in_turn(timing: Timing) -> float:
    return near_miss(timing) + 1.5 * timing.settle_s


def calls_that_end_unseen(timing: Timing) -> float:
    return timing.settle_s + _waits(timing, steps=1.5, glances=5)


def look_alikes(timing: Timing) -> float:
    return _waits(timing, steps=1, glances=14)


def more_look_alikes(timing: Timing) -> float:
    return timing.settle_s + _waits(timing, steps=8, glances=33)


def networks_alike(timing: Timing) -> float:
    """The emergency button is held for over a second."""
    return timing.settle_s + _waits(timing, steps=10, glances=12) + 1.2


def dialling(timing: Timing) -> float:
    return 2 * timing.quiet_s + _waits(timing, steps=4, glances=33)


def plain_stop(timing: Timing) -> float:
    return timing.start_s + timing.hold_s + timing.settle_s + _waits(timing, steps=1, glances=4)


def stop(timing: Timing) -> float:
    return plain_stop(timing) + _waits(timing, steps=2, glances=6)


def stop_without_a_start(timing: Timing) -> float:
    """It follows cases that leave the radio running."""
    return stop_after_a_wait(timing) - timing.start_s


def stop_after_a_wait(timing: Timing) -> float:
    return stop(timing) + timing.quiet_s


def stop_with_another_sim(timing: Timing) -> float:
    """Three such cases share the late broadcast and what goes on between the calls."""
    return stop(timing) + (timing.late_broadcast_s + timing.quiet_s) / 3 + _waits(timing, steps=10, glances=6)


def holding(timing: Timing) -> float:
    """It goes on from the STOP before it."""
    return 2 * timing.hold_s + timing.last_hold_s + _waits(timing, steps=35, glances=59)


def share_of_the_pairs(timing: Timing) -> float:
    return 3 * (stop(timing) + near_miss(timing) + timing.late_broadcast_s / 2 + 3 * timing.settle_s)


def near_miss_after_a_start(timing: Timing) -> float:
    return first_start(timing) + near_miss(timing)


def long_stop(timing: Timing) -> float:
    return stop(timing) + timing.last_hold_s + _waits(timing, steps=2, glances=10)


def long_disturbances(timing: Timing) -> float:
    return stop(timing) + 5 * (timing.last_hold_s + _waits(timing, steps=2))
