"""Checks each link of a bench by itself, so that one fault does not hide the next."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass
from typing import Literal

from bench.config.bench_file import BenchFile
from bench.station import Station
from bench.station.lock import BenchLock
from drivers.errors import BenchError, NoOperatorError, SilentRadioError
from drivers.gsmr.facts import Commanded
from drivers.gsmr.network import GSMR_CZ
from drivers.operator import Instruction, Operator
from drivers.panel.service_port import SwappedPortsError, refuse_swapped_ports
from drivers.timeline import Timeline, now
from reports.text import Text, tr

State = Literal["works", "unconfirmed", "by_hand", "broken"]

# By subject, the links that a start proves.
_LINKS = {"radio": ("network", "panel", "brake", "power"), "terminal": ("panel", "power")}
_SUBJECT_OF = {"exchange": "terminal"}  # the other links serve the bench's first subject
_LISTEN_S = 1.5
_NOTHING = Text("", "")
_ANSWERS = tr("The device answers.")
_TALKS = tr("The radio sends AT commands on it.")
_MAY_BE_OFF = tr("The port opens, but nothing answers. That is normal while the power is off; --power-on checks it.")
_NO_SENSOR = tr("There is no brake sensor, so a run on a wired radio will be incomplete.")
_NO_COMMANDS = tr(
    "No AT command came within boot_s. Check the cable, its pins and the baud rate, and that the radio has power."
)
_BRAKES_AT_REST = tr("It reads as applied although the radio has started. Check braking_when and the contact's wires.")


@dataclass(frozen=True)
class Diagnosis:
    role: str
    state: State
    device: str = ""
    seen: Text = _NOTHING


def diagnose(bench_file: BenchFile) -> Iterator[Diagnosis]:
    """Nothing is switched on. Raises InputError if a run has the bench."""
    needed = _LINKS[bench_file.subjects[0]]
    lock = BenchLock(bench_file.path, bench_file.target.resources)
    try:
        for role, driver in bench_file.drivers.items():
            if not driver.by_hand:
                yield _one_link(bench_file, role)
            elif role in needed:
                yield Diagnosis(role, "by_hand")
        if "brake" not in bench_file.drivers and "brake" in needed:
            yield Diagnosis("brake", "unconfirmed", seen=_NO_SENSOR)
    finally:
        lock.release()


def diagnose_powered(bench_file: BenchFile, operator: Operator) -> Generator[Diagnosis, None, None]:
    """Switch on, see who answers on each link, and switch off again."""
    station = _station(bench_file, operator)
    roles = _LINKS[bench_file.subjects[0]]
    station.claim()
    try:
        station.open(frozenset(roles))
        if "network" in roles:
            station.network.module_on(GSMR_CZ)
        station.power.off()
        station.context.timeline.wait_until(now() + station.context.device.timing.settle_s)
        _await_no_voltage(station)
        with station.power.starting():
            station.power.on()
            deadline = now() + station.context.device.timing.boot_s
            for role in roles:
                if (driver := station.driver(role)) and (seen := _once_started(station, role, deadline)):
                    yield Diagnosis(role, seen[0], driver.description, seen[1])
    finally:
        errors = station.close()
    yield from (Diagnosis("power", "broken", seen=each.text) for each in errors)


def _await_no_voltage(station: Station) -> None:
    deadline = now() + station.context.device.timing.boot_s
    if not station.context.timeline.wait(lambda: station.power.voltage_is_gone() is not False, deadline):
        raise BenchError(
            tr("The supply still measures a voltage with its output off. Check what else feeds the radio.")
        )


def _station(bench_file: BenchFile, operator: Operator, role: str = "") -> Station:
    station = Station(bench_file, operator, "wired", _SUBJECT_OF.get(role, bench_file.subjects[0]))
    station.context.timeline = Timeline()  # a link that broke earlier would end every wait
    return station


def _one_link(bench_file: BenchFile, role: str) -> Diagnosis:
    station = _station(bench_file, Operator(), role)
    try:
        seen = station.examine(role)
        state, seen = _who_answers(station, role) or ("works", seen or _NOTHING)
        if further := station.examine_further(role):
            seen = seen + further if seen.en else further
        station.context.timeline.raise_if_failed()
        return Diagnosis(role, state, station.driver(role).description, seen)
    except BenchError as error:
        return Diagnosis(role, "broken", seen=error.text)
    finally:
        station.close()


def _who_answers(station: Station, role: str) -> tuple[State, Text] | None:
    timeline = station.context.timeline
    if role == "network" and station.network.hears_the_radio:
        talks = timeline.wait(lambda: timeline.last(Commanded), now() + _LISTEN_S)
        return ("works", _TALKS) if talks else ("unconfirmed", _MAY_BE_OFF)
    if role == "brake" and (doubt := _doubt_about_the_sensor(station)):
        return "unconfirmed", doubt
    if role != "panel":
        return None
    if not station.panel.reads_anything:
        return "unconfirmed", tr("The profile says nothing to read on it.")
    try:
        station.panel.verify()
    except SilentRadioError as error:
        if isinstance(error, SwappedPortsError):
            raise
        return "unconfirmed", _MAY_BE_OFF
    return "works", _ANSWERS


def _doubt_about_the_sensor(station: Station) -> Text | None:
    try:
        station.driver("brake").verify()
    except BenchError as error:
        return error.text
    return None


def _await_the_start(station: Station, deadline: float) -> None:
    context = station.context
    if not station.panel.reads_anything:  # else its answer has been waited for
        try:
            context.operator.put(Instruction("power.started", tr("Wait until the radio has started.")))
        except NoOperatorError:
            context.timeline.wait_until(deadline)
    context.timeline.wait_until(now() + context.device.timing.settle_s)


def _once_started(station: Station, role: str, deadline: float) -> tuple[State, Text] | None:
    timeline, driver = station.context.timeline, station.driver(role)
    try:
        if role == "network" and station.network.hears_the_radio:
            if timeline.wait(lambda: timeline.last(Commanded), deadline):
                return "works", _TALKS
            refuse_swapped_ports(station.panel)
            return "broken", _NO_COMMANDS
        if role == "panel" and not driver.by_hand:
            timeline.wait(station.panel.answers, deadline)
            station.panel.verify()
            return _who_answers(station, role)
        if role == "brake":
            # With the wrong polarity it reads as released too, until the radio has started.
            _await_the_start(station, deadline)
            released = timeline.wait(lambda: not driver.last_sample().applied, deadline)
            if doubt := _doubt_about_the_sensor(station):
                return "unconfirmed", doubt
            return ("works", tr("It reads as released.")) if released else ("broken", _BRAKES_AT_REST)
    except BenchError as error:
        return "broken", station.cause_of(error).text
    return None
