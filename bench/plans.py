"""The plans and the clause catalogue. They are data in the package `testplans`, which is never imported here."""

from collections.abc import Collection, Iterable
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Literal

import yaml
from pydantic import BaseModel

from reports.errors import InputError
from reports.record import Fitment
from reports.text import Text

SubjectKind = Literal["radio", "terminal"]

_OWN_PLAN = "custom"
_DEFAULT_PLANS = {"radio": "stop", "terminal": "terminal"}  # for `pytest testplans`, which collects every plan


class Conditional(BaseModel):
    procedures: list[str]
    where: str  # the capability that the bench must have


class Plan(BaseModel):
    subject: SubjectKind | None = "radio"
    needs_bench: bool = True
    procedures: list[str | Conditional]  # ids, or the names of other plans


class Clause(BaseModel):
    about: Text
    untested: Text | None = None  # why no procedure covers it


class Catalogue(BaseModel):
    standard: str
    clauses: dict[str, Clause]
    counterparts: dict[Fitment, dict[str, str]]

    def numbers(self, clauses: Iterable[str], fitment: Fitment) -> tuple[str, ...]:
        """Procedures name the clauses of the wired fitment; the other fitments have their own."""
        return tuple(dict.fromkeys(self.counterparts.get(fitment, {}).get(each, each) for each in clauses))

    def cite(self, clauses: Iterable[str], fitment: Fitment) -> tuple[str, ...]:
        """A clause of another document comes with that document's name."""
        return tuple(each if " " in each else f"{self.standard} {each}" for each in self.numbers(clauses, fitment))


def plans_folder() -> Path:
    spec = find_spec("testplans")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("testplans")
    return Path(spec.origin).parent


@cache
def catalogue() -> Catalogue:
    return Catalogue.model_validate(yaml.safe_load((plans_folder() / "clauses.yaml").read_bytes()))


@cache
def _definitions() -> dict[str, Plan]:
    paths = sorted((plans_folder() / "plans").glob("*.yaml"))
    return {path.stem: Plan.model_validate(yaml.safe_load(path.read_bytes())) for path in paths}


def plan_named(name: str) -> Plan:
    if name not in _definitions():
        known = ", ".join(_definitions())
        raise InputError(
            Text(f"There is no plan {name!r}. The plans are: {known}.", f"Plán {name!r} neexistuje. Plány: {known}.")
        )
    return _definitions()[name]


def plans() -> dict[str, list[str]]:
    """Each with the procedures that it holds on any bench."""
    return {name: procedures_of([name]) for name in _definitions()}


def procedures_of(names: Iterable[str], capabilities: Collection[str] = ()) -> list[str]:
    """In running order, each once."""
    procedures: list[str] = []
    for entry in (entry for name in names for entry in plan_named(name).procedures):
        listed = [entry] if isinstance(entry, str) else entry.procedures * (entry.where in capabilities)
        for each in listed:
            procedures += procedures_of([each], capabilities) if each in _definitions() else [each]
    return list(dict.fromkeys(procedures))


def subject_of(names: Iterable[str]) -> SubjectKind | None:
    """None if the plans serve for either."""
    subjects = {subject for name in names if (subject := plan_named(name).subject)}
    if len(subjects) > 1:
        raise InputError(
            Text(
                "These plans test a radio and a terminal. Run them apart.",
                "Tyto plány zkoušejí radiostanici i terminál. Spusťte je zvlášť.",
            )
        )
    return next(iter(subjects), None)


def infer_plans(
    collected: Iterable[str], capabilities: Collection[str] = (), subject: SubjectKind = "radio"
) -> tuple[tuple[str, ...], list[str]]:
    """The smallest plan that holds these procedures, and its procedures followed by any that no plan holds."""
    ids = list(dict.fromkeys(collected))
    held = {name: procedures_of([name], capabilities) for name in _definitions()}
    planned = set(ids) & {each for procedures in held.values() for each in procedures}
    holding = [name for name, procedures in held.items() if planned and planned <= set(procedures)]
    names = sorted(holding, key=lambda name: len(held[name]))[:1] or [_DEFAULT_PLANS[subject]] * bool(planned)
    own = [each for each in ids if each not in planned]
    return (*names, *([_OWN_PLAN] if own else [])), procedures_of(names, capabilities) + own
