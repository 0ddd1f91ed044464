"""Starts the virtual bench as a child process."""

import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from bench.virtual.layouts import DEFAULT_LAYOUT
from bench.virtual.variants import DEFAULT_VARIANT


@contextmanager
def virtual_bench(
    faults: Sequence[str] = (), variant: str = DEFAULT_VARIANT, fitment: str = "wired", layout: str = DEFAULT_LAYOUT
) -> Iterator[Path]:
    """Yield the path of its bench file. The child ends with its input, so even a killed parent leaves none behind."""
    with subprocess.Popen(
        # -P: a folder named bench in the current one must not stand in for this package.
        [sys.executable, "-P", "-m", "bench.virtual", layout, fitment, variant, *faults],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        start_new_session=True,  # Ctrl-C must leave the devices up, for the bench to make them safe
    ) as child:
        if child.stdout is None or not (line := child.stdout.readline().rstrip("\n")):
            raise ChildProcessError("the virtual bench did not start")
        yield Path(line)
