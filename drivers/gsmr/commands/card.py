"""Commands that read and write the SIM."""

from drivers.gsmr.at_syntax import Command, Form
from drivers.gsmr.calls import Service
from drivers.gsmr.commands.table import Table, action, says
from drivers.gsmr.follow_me import OWN_MSISDN
from drivers.gsmr.results import Cme, CommandError
from drivers.gsmr.state import ModuleState

_GROUP_LISTS = {"+CGCS": Service.GROUP, "+CBCS": Service.BROADCAST}
_READ_BINARY, _GET_RESPONSE, _UPDATE_BINARY = 176, 192, 214
_RECORD_COMMANDS = (178, 220)
_DONE, _OUT_OF_RANGE, _NO_SUCH_FILE, _WRONG_FILE_TYPE, _DENIED = "144,0", "148,2", "148,4", "148,8", "152,4"


def _enter_pin(_state: ModuleState, command: Command) -> None:
    command.string(0)
    raise CommandError(Cme.NOT_ALLOWED)  # 27.007 8.3: no PIN is being asked for


def _lock(_state: ModuleState, command: Command) -> list[str]:
    command.string(0)
    if command.number(1, range(3)) != 2:
        raise CommandError(Cme.NOT_SUPPORTED)
    return ["+CLCK: 0"]


def _restricted_access(state: ModuleState, command: Command) -> list[str]:
    operation = command.number(0, (_READ_BINARY, _GET_RESPONSE, _UPDATE_BINARY, *_RECORD_COMMANDS))
    return [f"+CRSM: {_card_answer(state, operation, command)}"]


def _card_answer(state: ModuleState, operation: int, command: Command) -> str:
    file_id = command.number(1, range(0x10000))
    high, low, length = (command.number(index, range(256), default=0) for index in (2, 3, 4))
    content = state.sim.files().get(file_id)
    if content is None:
        return _NO_SUCH_FILE
    if operation in _RECORD_COMMANDS:
        return _WRONG_FILE_TYPE
    if operation == _GET_RESPONSE:
        return f'{_DONE},"0000{len(content):04X}{file_id:04X}040011FF5501020000"'
    start = high << 8 | low
    end = start + length if length else len(content)
    if not start < end <= len(content):
        return _OUT_OF_RANGE
    if operation == _READ_BINARY:
        return f'{_DONE},"{content[start:end].hex().upper()}"'
    try:
        written = bytes.fromhex(command.string(5))
    except ValueError:
        raise CommandError from None
    if len(written) != end - start:
        raise CommandError
    return _DONE if state.sim.update(file_id, content[:start] + written + content[end:]) else _DENIED


def _switch_group(state: ModuleState, command: Command) -> None:
    groups = state.sim.groups[_GROUP_LISTS[command.name]]
    group, active = command.digits(0), command.number(1, (0, 1))
    if group not in groups:
        raise CommandError(Cme.GROUP_NOT_SUBSCRIBED)
    groups[group] = bool(active)


def _list_groups(state: ModuleState, command: Command) -> list[str]:
    groups = state.sim.groups[_GROUP_LISTS[command.name]]
    return [f"{command.name}: {group},{active:d}" for group, active in groups.items()]


def _switchable_groups(state: ModuleState, command: Command) -> list[str]:
    return [f"{command.name}: ({','.join(state.sim.groups[_GROUP_LISTS[command.name]])}),(0,1)"]


def _set_default_priority(state: ModuleState, command: Command) -> None:
    state.default_priority = command.number(0, state.sim.priorities)


def _levels(state: ModuleState, command: Command) -> set[int]:
    return state.sim.auto_answer if command.name == "+CAAP" else state.sim.fast_setup


def _switch_level(state: ModuleState, command: Command) -> None:
    level = command.number(0, state.sim.priorities)
    if command.number(1, (0, 1)):
        _levels(state, command).add(level)
    else:
        _levels(state, command).discard(level)


def _list_levels(state: ModuleState, command: Command) -> list[str]:
    levels = sorted(_levels(state, command))
    return [f"{command.name}: {','.join(map(str, levels))}"] if levels else []


TABLE: Table = {
    **action("+CIMI", lambda state, _: [state.sim.imsi]),
    **action("+CCID", lambda state, _: [f"+CCID: {state.sim.iccid}"]),
    **action("+CNUM", says(f'+CNUM: ,"{OWN_MSISDN}",129')),
    ("+CPIN", Form.SET): _enter_pin,
    ("+CPIN", Form.READ): says("+CPIN: READY"),
    ("+CPIN", Form.TEST): says(),
    ("+CLCK", Form.SET): _lock,
    ("+CLCK", Form.TEST): says('+CLCK: ("SC")'),
    ("+CRSM", Form.SET): _restricted_access,
    ("+CRSM", Form.TEST): says(),
    **{(name, Form.SET): _switch_group for name in _GROUP_LISTS},
    **{(name, Form.READ): _list_groups for name in _GROUP_LISTS},
    **{(name, Form.TEST): _switchable_groups for name in _GROUP_LISTS},
    ("+CAEMLPP", Form.SET): _set_default_priority,
    ("+CAEMLPP", Form.READ): lambda state, _: [f"+CAEMLPP: {state.default_priority},{min(state.sim.priorities)}"],
    ("+CAEMLPP", Form.TEST): says(),
    **action("+CPPS", lambda state, _: [f"+CPPS: {','.join(map(str, state.sim.priorities))}"]),
    **{(name, Form.SET): _switch_level for name in ("+CAAP", "+CFCS")},
    **{(name, Form.READ): _list_levels for name in ("+CAAP", "+CFCS")},
    **{(name, Form.TEST): says(f"{name}: (0-4),(0,1)") for name in ("+CAAP", "+CFCS")},
}
