"""The commands that the module knows."""

from collections.abc import Iterable

from drivers.gsmr.at_syntax import Command, Form
from drivers.gsmr.commands import card, general, group_calls, parameters, registration, supplementary, voice_calls
from drivers.gsmr.commands.table import Table, action
from drivers.gsmr.facts import UnknownCommand
from drivers.gsmr.results import CommandError
from drivers.gsmr.state import ModuleState

# Later tables refine the plain parameters.
_TABLE: Table = {
    **parameters.TABLE,
    **general.TABLE,
    **card.TABLE,
    **registration.TABLE,
    **supplementary.TABLE,
    **voice_calls.TABLE,
    **group_calls.TABLE,
    **action("+CLAC", lambda _state, _command: [f"AT{name}" for name in sorted(_NAMES)]),
}
_NAMES: set[str] = {name for name, _ in _TABLE}


def execute(state: ModuleState, command: Command) -> Iterable[str]:
    # A profile never answers a dial string: that would hide a call to 499 from the bench.
    if command.name != "D" and (answer := state.dialect.vendor_answer(command.text)) is not None:
        return answer
    handler = _TABLE.get((command.name, command.form))
    if handler is None:
        if command.name not in _NAMES:
            state.facts.append(UnknownCommand(f"AT{command.name}"))
        elif command.form is not Form.RUN:
            state.facts.append(UnknownCommand(f"AT{command.name}{command.form.value}"))
        raise CommandError
    return handler(state, command) or ()
