"""Runs trials side by side. They mostly wait on their devices, so there are more at once than there are cores."""

import os
import time
from collections import deque
from collections.abc import Generator, Sequence
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from pathlib import Path

from bench.selftest.findings import Finding, Result
from bench.selftest.fork_server import fork_server
from bench.selftest.inspector import carry_out
from bench.selftest.trials import Trial
from reports.text import tr

_JOBS_PER_CORE, _MOST_JOBS = 5, 24
_LONGEST_TRIAL_S = 1800
_CLEAN_UP_S = 10
_NO_ANSWER = tr("Its process ended or hung without a result.")


@dataclass(frozen=True)
class _Running:
    trial: Trial
    process: BaseProcess
    deadline: float


def default_jobs() -> int:
    return min(_JOBS_PER_CORE * len(os.sched_getaffinity(0)), _MOST_JOBS)


def run_trials(trials: Sequence[Trial], archive: Path, jobs: int) -> Generator[Finding, None, None]:
    """As they end. An undecided trial gets a second try; a miss or a false alarm never does."""
    # Sequences and whole plans take longest, so they go first.
    waiting = deque(
        sorted(trials, key=lambda trial: (trial.plan != "sequences", bool(trial.procedure), trial.plan == "periodic"))
    )
    running: dict[Connection, _Running] = {}
    repeated: set[Trial] = set()
    try:
        while waiting or running:
            while waiting and len(running) < jobs:
                running.update(_start(waiting.popleft(), archive))
            wait(running, timeout=min(each.deadline for each in running.values()) - time.monotonic())
            for pipe in [pipe for pipe, each in running.items() if pipe.poll() or time.monotonic() > each.deadline]:
                finding = _collect(pipe, running.pop(pipe))
                if finding.result is Result.UNDECIDED and finding.trial not in repeated:
                    repeated.add(finding.trial)
                    waiting.appendleft(finding.trial)
                else:
                    yield finding
    finally:
        for each in running.values():
            each.process.terminate()
        for each in running.values():
            _reap(each.process)


def _start(trial: Trial, archive: Path) -> dict[Connection, _Running]:
    ours, theirs = fork_server().Pipe(duplex=False)
    with theirs:
        process = fork_server().Process(target=carry_out, args=(trial, archive / trial.name, theirs))
        process.start()
    return {ours: _Running(trial, process, time.monotonic() + _LONGEST_TRIAL_S)}


def _collect(pipe: Connection, running: _Running) -> Finding:
    finding = Finding(running.trial, Result.UNDECIDED, _NO_ANSWER)
    try:
        return pipe.recv() if pipe.poll() else finding
    except EOFError:
        return finding
    finally:
        pipe.close()
        _reap(running.process)


def _reap(process: BaseProcess) -> None:
    process.join(_CLEAN_UP_S)
    process.kill()
    process.join()
    process.close()
