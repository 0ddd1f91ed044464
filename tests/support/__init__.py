"""What several test files share."""

import importlib
import json
import os
import re
import select
import shutil
import subprocess
import sys
import time
import tty
from pathlib import Path

import pytest
from pypdf import PdfReader

from bench.virtual.site import POLL_VARIABLE
from reports.results.journal import read_record
from reports.results.verdict import judge
from tests.support.forked import run_forked

ROOT = Path(__file__).parents[2]
STOPBENCH = str(Path(sys.executable).with_name("stopbench"))
VEHICLE = "94 54 1 471 032-3"
PATIENCE_S = 120  # beside the self-test, a new interpreter can take over 30 s to start
_LONGEST_RUN_S = 500


def environment(**changes):
    # Without cached bytecode, each of the many runs would compile its libraries again.
    unwanted = ("LC_", "PYTEST_", "LG_", "PYTHONDONTWRITEBYTECODE", "PYTHONUNBUFFERED")
    kept = {name: value for name, value in os.environ.items() if not name.startswith(unwanted)}
    return kept | {"LANG": "C.UTF-8", "COLUMNS": "200"} | changes


def _without_traceback(done):
    assert "Traceback" not in done.stdout + done.stderr, done.stdout + done.stderr
    return done


def call(*command, env=None, **options):
    """Run a program in a process of its own."""
    options = {"input": "", "timeout": _LONGEST_RUN_S, "env": env or environment()} | options
    return _without_traceback(subprocess.run(list(map(str, command)), capture_output=True, text=True, **options))


def _fork(*command, input="", env=None, cwd=None, prepare=None, timeout=_LONGEST_RUN_S):
    options = {"input": input, "timeout": timeout, "env": env or environment(), "cwd": cwd, "prepare": prepare}
    return _without_traceback(run_forked(list(map(str, command)), **options))


def stopbench(*arguments, **options):
    """Takes the options of `_fork`. For what needs a new interpreter or pipes, use `call(STOPBENCH, ...)`."""
    return _fork("stopbench", *arguments, **options)


def run_arguments(archive, *arguments, bench="virtual"):
    return ["run", *arguments, "--bench", bench, "--vehicle", VEHICLE, "--inspector", "Tester", "--archive", archive]


def inspect(archive, *arguments, bench="virtual", **options):
    """Run plans without prompts and return the JSON, with the exit code added."""
    is_faulty = any(str(each).startswith("--fault") for each in arguments)
    env = environment(**{POLL_VARIABLE: "0.01"}) if is_faulty else environment()  # a faulty pulse lasts 50 ms
    done = stopbench(*run_arguments(archive, *arguments, bench=bench), "--no-input", "--json", env=env, **options)
    return json.loads(done.stdout) | {"exit_code": done.returncode, "console": done.stderr}


def plain_pytest(*arguments, **options):
    lean = ["--disable-plugin-autoload", "-plabgrid", "-pno:cacheprovider", "--assert=plain"]
    if any(str(each).startswith("-n") for each in arguments):
        lean.append("-pxdist")
    return _fork("pytest", *lean, *arguments, **{"cwd": ROOT} | options)


def node_ids(procedure):
    """A procedure may have several functions."""
    found = []
    for path in sorted((ROOT / "testplans").glob("test_*.py")):
        for name, function in vars(importlib.import_module(f"testplans.{path.stem}")).items():
            marks = getattr(function, "pytestmark", []) if name.startswith("test_") else []
            if any(mark.name == "procedure" and mark.args[0].id == procedure for mark in marks):
                found.append(f"testplans/{path.name}::{name}")
    assert found, procedure
    return found


def only_record(archive):
    (path,) = Path(archive).rglob("record.jsonl")
    return read_record(path)


def run_procedures(archive, bench, *procedures, options=()):
    functions = [each for procedure in procedures for each in node_ids(procedure)]
    plain_pytest(*functions, "--lg-env", bench, "--archive", archive, *options)
    return judge(only_record(archive))


def pdf_pages(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


def edit(path, old, new):
    """A number is replaced only whole: /dev/pts/1 is not in /dev/pts/12."""
    text, count = re.subn(re.escape(old) + r"(?!(?<=\d)\d)", lambda _: new, path.read_text())
    assert count
    path.write_text(text)


def drop_lines(path, *words):
    path.write_text("".join(each for each in path.read_text().splitlines(True) if not any(w in each for w in words)))


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE_S
    while not (found := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.01)
    return found


def system_tool(name):
    if path := shutil.which(name, path=f"{os.environ['PATH']}:/usr/sbin"):
        return path
    return (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")


class Pty:
    """The test holds one end; the product opens `path`."""

    def __init__(self):
        self.fd, self._far = os.openpty()
        tty.setraw(self._far)
        self.path = os.ttyname(self._far)
        self._pending = b""

    def write(self, data):
        os.write(self.fd, data)

    def read_until(self, end):
        def arrived():
            while select.select([self.fd], [], [], 0)[0]:
                self._pending += os.read(self.fd, 4096)
            return end in self._pending

        wait_for(arrived)
        text, _, self._pending = self._pending.partition(end)
        return text + end

    def close(self):
        if self.fd is not None:
            os.close(self.fd)
            os.close(self._far)
            self.fd = None
