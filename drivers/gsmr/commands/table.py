"""The table of commands, and the pieces that several handlers share."""

from collections.abc import Callable, Iterable

from drivers.gsmr.at_syntax import Command, Form
from drivers.gsmr.state import ModuleState

Handler = Callable[[ModuleState, Command], Iterable[str] | None]  # returns the information text
Table = dict[tuple[str, Form], Handler]


def says(*lines: str) -> Handler:
    return lambda _state, _command: lines


def action(name: str, handler: Handler) -> Table:
    """An extended command without parameters."""
    return {(name, Form.RUN): handler, (name, Form.TEST): says()}
