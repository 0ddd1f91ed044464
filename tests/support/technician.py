"""A technician at a virtual bench. Like every scripted operator, this one goes by the prompt's id."""

import json
import os
import select
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from unittest.mock import patch

from bench.console.prompts import ConsoleOperator
from bench.selftest.fork_server import fork_server
from drivers.errors import NoOperatorError
from drivers.operator import Operator
from tests.support import drop_lines, run_arguments, stopbench, wait_for
from tests.support.stations import Hands, resource

MODES = {"train": "TRAIN", "shunting": "SHUNT", "trs": "TRS", "simplex": "SIMPLEX"}


class Technician(Operator):
    """Reads the radio through its service port, and leaves switches and buttons to `hands`.

    `slips` holds other answers by id: a value, or a function of the prompt. NoOperatorError skips the prompt.
    """

    def __init__(self, bench, hands, slips=None):
        self._service = resource(bench, "RawSerialPort", "service")["port"]
        self.hands, self.slips, self.ids = hands, slips or {}, []

    def put(self, prompt):
        if prompt.kind == "notice":
            return None
        self.ids.append(prompt.id)
        answer = self.slips.get(prompt.id, self.do)
        if answer is NoOperatorError:
            raise answer
        return answer(prompt) if callable(answer) else answer

    def do(self, prompt):
        match prompt.id:
            case "power.on" | "power.off" | "fixture.start_call" | "fixture.end_call":
                return self.hands.put(prompt)
            case "power.has_started":
                return self.sees_the_network()
            case "panel.shows" | "panel.showed":
                return prompt.about["label"] in self._read("DISP?")
            case "panel.loudspeaker" | "panel.in_call":
                return "1" in self._read("SPK?")
            case "panel.serial" | "panel.software":
                return "A-17"
            case "panel.in_mode" | "panel.set_mode" | "fixture.worked_as_asked" | "fixture.shows_499" | "power.is_dark":
                return True
            case "fixture.no_calls" | "run.place":
                return None
        raise LookupError(f"the technician does not know {prompt.id}")

    def sees_the_network(self):
        return wait_for(lambda: "GSM-R CZ" in self._read("DISP?"))

    def _read(self, command):
        with os.fdopen(os.open(self._service, os.O_RDWR | os.O_NOCTTY), "r+b", buffering=0) as port:
            while not select.select([port], [], [], 0)[0]:
                port.write(f"{command}\r\n".encode())
                select.select([port], [], [], 1)
            return port.read(4096).decode()


class Driver(Technician):
    """Also works the radio's keys through its service port, as far as a procedure depends on them."""

    def do(self, prompt):
        match prompt.id:
            case "panel.set_mode":
                self._read(f"MODE {MODES[prompt.about['mode']]}")
                return True
            case "panel.dial":
                self._read(f"DIAL {prompt.about['number']}")
            case "panel.hang_up":
                self._read("KEY END")
            case "panel.press":
                self._read(f"KEY {prompt.about['key']}")
            case _ if prompt.id.startswith("driver."):
                pass
            case _:
                return super().do(prompt)
        return None


class SupplyButton(Operator):
    """The output button of the supply of the layout `serial`."""

    def __init__(self, bench):
        self._port = int(resource(bench, "VisaInstrument", "supply")["address"].split("::")[2])

    def put(self, prompt):
        with socket.create_connection(("127.0.0.1", self._port)) as supply:
            supply.sendall(f"VOLT 24\nOUTP {prompt.id.removeprefix('power.')}\nOUTP?\n".encode())
            supply.recv(10)


def at_the_smallest_bench(bench, slips=None):
    """Takes from the layout `fixture` all that a technician can stand in for."""
    technician = Technician(bench, Hands(bench), slips)
    drop_lines(bench, "ModbusOutputDriver", "RelayFixtureDriver", "PowerDriver", "SerialPanelDriver", "name: service")
    return technician


def inspect_by_hand(archive, bench, operator, *arguments):
    """Run the command with prompts. The operator's answers are typed at its console."""
    ours, theirs = fork_server().Pipe()
    with ThreadPoolExecutor(1) as pool:
        answering = pool.submit(_answer, ours, operator)
        with theirs:
            command = run_arguments(archive, *arguments, "--json", bench=bench)
            done = stopbench(*command, prepare=partial(_type_the_answers, theirs))
        answering.result()
    return json.loads(done.stdout) | {"exit_code": done.returncode, "console": done.stderr}


def _answer(pipe, operator):
    with pipe, suppress(EOFError):
        while True:
            answer = operator.put(pipe.recv())
            pipe.send({True: "y", False: "n", None: ""}.get(answer, answer))


def _type_the_answers(pipe):
    """In the command's process: each prompt goes to the test, and the line that comes back goes to the console."""
    keyboard, keys = os.pipe()
    os.dup2(keyboard, sys.stdin.fileno())
    put = ConsoleOperator.put

    def typed(console, prompt):
        if prompt.kind != "notice":
            pipe.send(prompt)
            os.write(keys, f"{pipe.recv()}\n".encode())
        return put(console, prompt)

    patch.object(ConsoleOperator, "put", typed).start()
