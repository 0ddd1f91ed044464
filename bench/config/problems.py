"""Says what is wrong with a value, in words that a technician can act on."""

import difflib
from collections.abc import Iterable, Sequence
from typing import Any, TypeVar, get_args, get_origin

from pydantic import BaseModel, ValidationError

from bench.config.yaml_file import Place, YamlFile
from drivers.errors import BenchError
from reports.text import Text, tr

Model = TypeVar("Model", bound=BaseModel)

MISSING = tr("this is missing")
NOT_A_MAPPING = tr("give settings of the form name: value here")
_NUMBER = tr("give a number, with a decimal point and no unit, not {input!r}")
_WHOLE_NUMBER = tr("give a whole number, not {input!r}")
_PROBLEMS = {
    "missing": MISSING,
    **dict.fromkeys(("float_parsing", "float_type", "finite_number"), _NUMBER),
    **dict.fromkeys(("int_parsing", "int_type", "int_from_float"), _WHOLE_NUMBER),
    **dict.fromkeys(("model_type", "dict_type"), NOT_A_MAPPING),
    **dict.fromkeys(("bool_parsing", "bool_type"), tr("give true or false")),
    **dict.fromkeys(("list_type", "tuple_type"), tr("give a list, as in [a, b]")),
    "greater_than": tr("must be above {gt:g}"),
    "greater_than_equal": tr("must be at least {ge:g}"),
    "less_than_equal": tr("must be at most {le:g}"),
    "literal_error": tr("must be {expected}, not {input!r}"),
    "string_type": tr("give a text, in quotes if need be"),
    "string_too_short": tr("must not be empty"),
    "string_pattern_mismatch": tr("must match {pattern}"),
}


def text_of(error: BenchError) -> Text:
    """Kept for programs that were written against the first release."""
    return error.text


def unknown(name: str, known: Iterable[str]) -> Text:
    if name.isdigit():
        return tr("a comma ends a value here; write decimals with a point")
    names = sorted(known)
    # The name is quoted so that a no-break space or another invisible character shows.
    problem = tr("{name!r} is unknown;", name=name)
    if close := difflib.get_close_matches(name.lower(), names, n=1) or difflib.get_close_matches(name, names, n=1):
        return problem + tr("did you mean {close}?", close=close[0])
    return problem + tr("known are {listed}", listed=", ".join(names))


def describe(error: ValidationError) -> Text:
    detail = error.errors()[0]
    context: dict[str, Any] = {**detail.get("ctx", {}), "input": detail["input"]}
    if isinstance(cause := context.get("error"), BenchError):
        return cause.text
    if detail["input"] is None:
        return tr("the value is missing")
    problem = _PROBLEMS.get(detail["type"])
    if problem is None:
        return Text.verbatim(detail["msg"])
    first, is_choice, last = str(context.get("expected", "")).rpartition(" or ")
    if is_choice:
        context["expected"] = tr("{first} or {last}", first=first, last=last)
    return problem.filled(**context)


def validated(model: type[Model], data: object, file: YamlFile, place: Place = (), context: object = None) -> Model:
    try:
        return model.model_validate(data, context=context)
    except ValidationError as error:
        # A misspelt name also makes the right one missing, and the spelling is the cause.
        for detail in error.errors():
            if detail["type"] == "extra_forbidden":
                *section, name = detail["loc"]
                raise file.error((*place, *detail["loc"]), unknown(str(name), _fields(model, section))) from error
        inner = [each for each in error.errors()[0]["loc"] if each != "[key]"]
        raise file.error((*place, *inner), describe(error)) from error


def _fields(kind: Any, section: Sequence[str | int]) -> list[str]:
    while not hasattr(kind, "model_fields"):
        if get_origin(kind) is dict:
            section, kind = section[1:], get_args(kind)[1]  # past the key
        else:
            kind = next(each for each in get_args(kind) if each is not str)
    if not section:
        return list(kind.model_fields)
    field = kind.model_fields.get(section[0])
    return _fields(field.annotation if field else kind, section[1:])
