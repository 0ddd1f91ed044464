"""How long the cases of the STOP plans take, for the expected duration of a run.

A `step` is the wait after a change that the radio shows it has taken in. The numbers of steps are averages over the
seeds; benchmarks/duration.py compares their sum with a run.
"""

from bench.procedures import Timing


def _steps(timing: Timing, count: float) -> float:
    return count * max(timing.follow_up_s, 0.15)


def first_start(timing: Timing) -> float:
    return timing.start_s + timing.settle_s


def periodic_stop(timing: Timing) -> float:
    return timing.hold_s + timing.settle_s + _steps(timing, 1)


def holding_until_a_restart(timing: Timing) -> float:
    return 2 * timing.hold_s + first_start(timing) + timing.quiet_s + _steps(timing, 4)


def near_miss(timing: Timing) -> float:
    return timing.quiet_s + timing.settle_s / 2 + _steps(timing, 3.5)


def calls_in_turn(timing: Timing) -> float:
    return near_miss(timing) + 1.5 * timing.settle_s


def calls_that_end_unseen(timing: Timing) -> float:
    return 2 * timing.settle_s + _steps(timing, 3)


def look_alikes(timing: Timing) -> float:
    return _steps(timing, 9)


def more_look_alikes(timing: Timing) -> float:
    return _steps(timing, 14) + 1.5 * timing.settle_s


def networks_alike(timing: Timing) -> float:
    """The emergency button is held for over a second."""
    return more_look_alikes(timing) + _steps(timing, 7) + timing.settle_s + 1.2


def dialling(timing: Timing) -> float:
    return 2 * timing.quiet_s + _steps(timing, 18)


def plain_stop(timing: Timing) -> float:
    return timing.start_s + timing.hold_s + _steps(timing, 3)


def stop(timing: Timing) -> float:
    return plain_stop(timing) + _steps(timing, 5) + timing.settle_s


def stop_without_a_start(timing: Timing) -> float:
    """It follows cases that leave the radio running."""
    return stop_after_a_wait(timing) - timing.start_s


def stop_after_a_wait(timing: Timing) -> float:
    return stop(timing) + timing.quiet_s


def stop_with_another_sim(timing: Timing) -> float:
    """Three such cases share the late broadcast and what goes on between the calls."""
    return stop(timing) + timing.late_broadcast_s / 3 + timing.quiet_s / 3 + 1.5 * timing.settle_s


def holding(timing: Timing) -> float:
    """It goes on from the STOP before it."""
    return 2 * timing.hold_s + timing.last_hold_s + _steps(timing, 32)


def share_of_the_pairs(timing: Timing) -> float:
    return 3 * (stop(timing) + near_miss(timing) + timing.late_broadcast_s / 2 + 3 * timing.settle_s)


def near_miss_after_a_start(timing: Timing) -> float:
    return first_start(timing) + near_miss(timing)


def long_stop(timing: Timing) -> float:
    return stop(timing) + timing.last_hold_s + _steps(timing, 5)


def long_disturbances(timing: Timing) -> float:
    return stop(timing) + 5 * (timing.last_hold_s + _steps(timing, 2))
