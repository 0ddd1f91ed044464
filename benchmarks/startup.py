"""The time of `stopbench --help`."""

import statistics
import subprocess
import sys
import time
from pathlib import Path

from benchmarks.figures import Figure, Report, scaled

_RUNS = 20
_TARGET_S = 0.3


def measure(_folder: Path, scale: float) -> Report:
    runs = scaled(_RUNS, scale)
    median = _median_s([str(Path(sys.executable).with_name("stopbench")), "--help"], runs)
    bare = _median_s([sys.executable, "-c", ""], runs)
    return Report(
        [Figure(f"`stopbench --help`, median of {runs}", f"≤ {_TARGET_S} s", f"{median:.2f} s", median <= _TARGET_S)],
        [f"`--help`: Python alone starts in {bare:.2f} s."],
    )


def _median_s(command: list[str], runs: int) -> float:
    times = []
    for _ in range(runs):
        began = time.monotonic()
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        times.append(time.monotonic() - began)
    return statistics.median(times)
