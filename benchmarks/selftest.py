"""The time of `stopbench selftest`."""

import json
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

from bench.selftest.trials import all_trials
from benchmarks.figures import Figure, Report

_TARGET_S = 300


def measure(_folder: Path, _scale: float) -> Report:
    began = time.monotonic()
    done = subprocess.run([Path(sys.executable).with_name("stopbench"), "selftest", "--json"], capture_output=True)
    wall_s = time.monotonic() - began
    kinds, listed = Counter(each.kind for each in all_trials()), json.loads(done.stdout)
    wrong = [f"{each['fault']} {each['result']}" for each in listed if not each["caught"]]
    return Report(
        [
            Figure(
                f"`stopbench selftest`: {kinds['fault']} faults of devices, {kinds['bench']} of the bench, "
                f"{kinds['correct']} correct devices",
                f"all right, < {_TARGET_S} s",
                f"{', '.join(wrong) or 'all right'}, {wall_s:.0f} s",
                not wrong and wall_s < _TARGET_S,
            )
        ]
    )
