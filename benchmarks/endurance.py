"""Many inspections in a row through one process."""

import gc
import io
import json
import os
import re
import statistics
import sys
import time
from contextlib import ExitStack, redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from typing import NamedTuple

from benchmarks.duration import run_arguments
from benchmarks.figures import Figure, Report, scaled
from benchmarks.rig import BRISK_TIMING, Setup, rig

_INSPECTIONS = 200
_MOST_MB = 200
_FLAT_MB = 5
# Each radio's faults and its verdict, in turn. A bench that said PASS to everything would otherwise do.
_RADIOS = (((), "PASS"), ((), "PASS"), ((), "PASS"), (("shows-499",), "FAIL"))
_STREAMS = io.StringIO(), io.StringIO()  # always the same, because click keeps each that it has written to


class _Use(NamedTuple):
    megabytes: float
    threads: int
    descriptors: int


def measure(folder: Path, scale: float) -> Report:
    count, uses, wrong = scaled(_INSPECTIONS, scale), [], []
    began = time.monotonic()
    with ExitStack() as stack:
        benches = {
            faults: stack.enter_context(rig(Setup(faults=faults, brisk=True, timing=BRISK_TIMING))).bench_file
            for faults in dict(_RADIOS)
        }
        for number in range(count):
            faults, expected = _RADIOS[number % len(_RADIOS)]
            if (verdict := _inspect(benches[faults], folder)) != expected:
                wrong.append(f"{verdict} for {expected}")
            uses.append(_use())
    # The first tenth warms the caches up. The second is compared with the last.
    tenth = max(1, count // 10)
    early, late = uses[tenth : 2 * tenth], uses[-tenth:]
    before, after = (_Use(*map(statistics.median_low, zip(*each, strict=True))) for each in (early, late))
    is_flat = after.megabytes - before.megabytes <= _FLAT_MB and after[1:] == before[1:]
    peak = _megabytes("VmHWM")
    return Report(
        [
            Figure(f"{count} inspections in one process: wrong verdicts", "none", str(len(wrong)), not wrong),
            Figure(
                "Their memory, threads and descriptors, second tenth → last",
                f"flat (within {_FLAT_MB} MB)",
                f"{before.megabytes:.0f} → {after.megabytes:.0f} MB, {before.threads} → {after.threads}, "
                f"{before.descriptors} → {after.descriptors}",
                is_flat,
            ),
            Figure("Their peak memory", f"< {_MOST_MB} MB", f"{peak:.0f} MB", peak < _MOST_MB),
        ],
        [
            f"Inspections: each is `periodic` with its protocol, in {(time.monotonic() - began) / count:.1f} s, and "
            f"every fourth radio is faulty. After the first the process held {uses[0].megabytes:.0f} MB."
            + (f" Wrong: {'; '.join(wrong)}." if wrong else "")
        ],
    )


def _inspect(bench_file: Path, archive: Path) -> str:
    from bench.cli import main

    sys.argv = ["stopbench", *run_arguments("periodic", bench_file, archive)]
    output, console = _STREAMS
    for each in _STREAMS:
        each.truncate(each.seek(0))
    with redirect_stdout(output), redirect_stderr(console), suppress(SystemExit):
        main()
    if not output.getvalue():
        raise RuntimeError(console.getvalue())
    return str(json.loads(output.getvalue())["verdict"])


def _use() -> _Use:
    gc.collect()
    return _Use(_megabytes("VmRSS"), *(len(os.listdir(f"/proc/self/{each}")) for each in ("task", "fd")))  # noqa: PTH208


def _megabytes(name: str) -> float:
    (kibibytes,) = re.findall(rf"{name}:\s*(\d+)", Path("/proc/self/status").read_text())
    return int(kibibytes) * 1024 / 1e6
