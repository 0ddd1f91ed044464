"""The plans and the clause catalogue. They are data in the package `testplans`, which is never imported here."""

from collections.abc import Iterable
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import yaml
from pydantic import BaseModel

from reports.errors import InputError
from reports.record import Fitment
from reports.text import Text

_OWN_PLAN = "custom"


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
def plans() -> dict[str, list[str]]:
    loaded: dict[str, list[str]] = yaml.safe_load((plans_folder() / "plans.yaml").read_bytes())
    return loaded


def procedures_of(names: Iterable[str]) -> list[str]:
    """In running order, each once."""
    procedures: list[str] = []
    for name in names:
        if name not in plans():
            known = ", ".join(plans())
            raise InputError(
                Text(
                    f"There is no plan {name!r}. The plans are: {known}.", f"Plán {name!r} neexistuje. Plány: {known}."
                )
            )
        procedures += plans()[name]
    return list(dict.fromkeys(procedures))


def infer_plans(collected: Iterable[str]) -> tuple[tuple[str, ...], list[str]]:
    """The smallest plan that holds these procedures, and its procedures followed by any that no plan holds."""
    ids = list(dict.fromkeys(collected))
    planned = set(ids) & set(procedures_of(plans()))
    holding = [name for name, procedures in plans().items() if planned and planned <= set(procedures)]
    names = sorted(holding, key=lambda name: len(plans()[name]))[:1]
    own = [each for each in ids if each not in planned]
    return (*names, *([_OWN_PLAN] if own else [])), procedures_of(names) + own
