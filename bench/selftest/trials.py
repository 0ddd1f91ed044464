"""What the self-test tries. Every fault and correct device of the virtual bench joins it by being listed there."""

import random
from collections.abc import Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from fnmatch import fnmatchcase
from typing import Literal, cast

from bench.config.plans import catalogue, plans, procedures_of
from bench.virtual.drawn import is_variant
from bench.virtual.faults import CORRECT, FAULTS, CorrectDevice, Fault, fault_named
from bench.virtual.generated import pair_faults, single_faults
from drivers.registry import CAPABILITIES
from reports.errors import InputError
from reports.results.record import Fitment
from reports.text import Text, tr

Kind = Literal["fault", "correct", "bench"]

_PLAN_FOR_A_BROKEN_BENCH = "periodic"
_DRAWN_TO_A_STOP = 20  # most habits show at a start, and periodic has its starts in a tenth of the time of stop


@dataclass(frozen=True)
class Trial:
    name: str
    kind: Kind
    about: Text
    plan: str
    layout: str
    variant: str
    fitment: Fitment
    faults: tuple[str, ...] = ()
    procedure: str = ""  # the only ones that run, with spaces between them
    case: str = ""  # patterns for the only cases that run, with spaces between them
    clause: str = ""  # as a check cites it
    seed: int = 0  # of the run's situations
    other_clauses: tuple[str, ...] = ()

    def includes(self, procedure: str, case: str) -> bool:
        is_its_case = not self.case or any(fnmatchcase(case, pattern) for pattern in self.case.split())
        return is_its_case and (not self.procedure or procedure in self.procedure.split())


def all_trials() -> list[Trial]:
    faulty = [_of_fault(name, fault) for name, fault in FAULTS.items()]
    in_plans = procedures_of(["stop", *plans()], CAPABILITIES)
    faulty.sort(key=lambda each: (each.fitment != "wired", in_plans.index(each.procedure) if each.procedure else 0))
    correct = [
        Trial(name, "correct", _about(each), each.plan, *_device(each), case=each.cases)
        for name, each in CORRECT.items()
    ]
    return faulty + correct


def chosen_trials(patterns: Sequence[str]) -> list[Trial]:
    """Each pattern is a name, with wildcards if need be, or the id of a procedure. None stands for all listed ones."""
    listed = all_trials()
    chosen: set[Trial] = set()
    made: list[Trial] = []
    for pattern in patterns:
        matching = {each for each in listed if fnmatchcase(each.name, pattern) or pattern == (each.procedure or None)}
        generated = _generated(pattern)
        if not matching and not generated:
            raise _unknown(pattern, [*(trial.name for trial in listed), *single_faults()])
        chosen |= matching
        made += generated
    return [trial for trial in listed if trial in chosen or not patterns] + list(dict.fromkeys(made))


def pair_trials(count: int, seed: int) -> list[Trial]:
    """A sample of the faults that need two values to meet."""
    names = pair_faults()
    return chosen_trials(random.Random(seed).sample(names, min(count, len(names)))) if count else []


def drawn_trials(count: int, seed: int) -> list[Trial]:
    """Sound radios, from the number seed * count on."""
    return [_of_drawn(f"seed-{number}") for number in range(seed * count, (seed + 1) * count)]


def _generated(pattern: str) -> list[Trial]:
    """Only a pattern that asks for them gets generated faults, because each takes a whole plan."""
    if pattern.startswith("seed-") and is_variant(pattern):
        return [_of_drawn(pattern)]
    if "@" not in pattern:
        return []
    names = [name for name in single_faults() if fnmatchcase(name, pattern)] or [pattern]
    return [_of_fault(name, fault) for name in names if (fault := fault_named(name))]


def _of_drawn(name: str) -> Trial:
    number = int(name.removeprefix("seed-"))
    plan = "stop" if number % _DRAWN_TO_A_STOP == 0 else "periodic"
    about = tr("is drawn from a seed")
    return Trial(name, "correct", about, plan, *_device(CorrectDevice(plan, about, variant=name)))


def _unknown(pattern: str, names: list[str]) -> InputError:
    text = tr("The self-test has no {pattern!r}.", pattern=pattern)
    for near in get_close_matches(pattern, names, n=1):
        text += tr("Did you mean {near}?", near=near)
    return InputError(text + tr("See stopbench selftest --list."))


def _of_fault(name: str, fault: Fault) -> Trial:
    if not fault.procedure:
        return Trial(name, "bench", _about(fault), _PLAN_FOR_A_BROKEN_BENCH, *_device(fault), (name,))
    (clause,) = catalogue().cite([fault.clause], "wired")
    others = tuple(catalogue().cite(fault.other_clauses, "wired"))
    trial = Trial(
        name, "fault", _about(fault), fault.procedure, *_device(fault), (name,), clause=clause, other_clauses=others
    )
    if fault.procedure in plans():
        return trial
    plan = _smallest_plan_with(fault.procedure.split()[-1])
    return replace(trial, plan=plan, procedure=fault.procedure, case=fault.case)


def _smallest_plan_with(procedure: str) -> str:
    held = {name: procedures_of([name], CAPABILITIES) for name in plans()}
    return min((name for name in held if procedure in held[name]), key=lambda name: len(held[name]))


def _about(device: Fault | CorrectDevice) -> Text:
    return device.about


def _device(device: Fault | CorrectDevice) -> tuple[str, str, Fitment]:
    return device.layout, device.variant, cast(Fitment, device.fitment)
