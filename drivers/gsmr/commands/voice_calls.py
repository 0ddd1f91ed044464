"""Dialling, answering and hanging up (V.250 6.3, 27.007 clauses 6, 7 and 11.3)."""

import re

from drivers.gsmr.at_syntax import Command, Form
from drivers.gsmr.calls import Call, RunningCall, Service
from drivers.gsmr.commands import group_calls, phonebook, supplementary
from drivers.gsmr.commands.table import Table, action, says
from drivers.gsmr.confirmation import CONFIRMATION_CENTRE
from drivers.gsmr.facts import Dialled
from drivers.gsmr.follow_me import Request
from drivers.gsmr.network import GROUP_PRIORITIES
from drivers.gsmr.pin_mask import without_pins
from drivers.gsmr.results import Cme, CommandError, Result
from drivers.gsmr.state import ModuleState

ACTIVE, HELD, DIALLING, ALERTING, INCOMING, WAITING = range(6)

_LONGEST_DIAL_STRING = 40
_DIALLING_SHARE = 1 / 3  # of the set-up; the other party's bell rings for the rest
_DIAL_STRING = re.compile(
    r"(?:\*(?P<service>17|18)(?:\*75(?P<group_level>[0-4])?)?#(?P<group>\d{1,8})"
    r"|(?:\*75(?P<level>[0-4])?#)?(?P<number>\+?[\d*#ABC]+))"
)
# These are no calls (22.030 6.5.2, 6.6.2).
_SERVICE_CODE = re.compile(r"[*#][\d*#+]*#")
_PIN_CHANGE = re.compile(r"\*\*04\*(\d*)\*(\d*)\*(\d*)#")


def _without_modifiers(dial_string: str) -> str:
    return re.sub(r"[TPW,!@()\-IG;]", "", dial_string)


def _dial(state: ModuleState, command: Command) -> None:
    dial_string = command.arguments[0]
    if dial_string.startswith(">"):
        dial_string = phonebook.number_at(state, dial_string[1:].removesuffix(";")) + ";"
    if request := Request.parse(_without_modifiers(dial_string)):
        supplementary.ask_follow_me(state, request)
        return
    if change := _PIN_CHANGE.fullmatch(_without_modifiers(dial_string)):
        _change_pin(state, *change.groups())
        return
    state.facts.append(Dialled(without_pins(f"D{_without_modifiers(dial_string)}")[1:]))
    if _SERVICE_CODE.fullmatch(_without_modifiers(dial_string)):
        raise CommandError(Cme.NOT_SUPPORTED)
    running = _dialled_call(state, _without_modifiers(dial_string))
    call = running.call
    if state.plmn is None:
        raise CommandError(Cme.NO_SERVICE)
    if not call.is_group and not dial_string.endswith(";"):
        raise CommandError(Result.NO_CARRIER)  # a data call, which the emulator does not carry
    if not call.is_group and call.number == CONFIRMATION_CENTRE:
        if state.has_just_auto_answered:  # a radio confirms unasked, and must not lose a call that it has not heard of
            raise CommandError(Cme.NOT_POSSIBLE)
        supplementary.confirm(state)
        return
    if call.is_group:
        if call.number not in state.sim.groups[call.service]:
            raise CommandError(Cme.GROUP_NOT_SUBSCRIBED)
        if not state.sim.accepts(call):
            raise CommandError(Cme.GROUP_INACTIVE)
        if any(each.call.service is call.service and each.call.number == call.number for each in state.audible_calls()):
            raise CommandError(Cme.CALL_PRESENT)
    if not state.network.start(running):
        raise CommandError(Cme.CONGESTION)
    state.join(running)
    if call.service is Service.GROUP:
        state.push_to_talk(group_calls.PTT_HELD)  # a group call begins with its originator on the uplink
    elif not call.is_group:
        state.number_of(running)
        state.dialled_at[running] = state.now


def _change_pin(state: ModuleState, old: str, new: str, again: str) -> None:
    if new != again:
        raise CommandError(Cme.WRONG_PASSWORD)
    state.sim.lock.verify(old)
    state.sim.lock.change(new)


def _dialled_call(state: ModuleState, dial_string: str) -> RunningCall:
    if len(dial_string) > _LONGEST_DIAL_STRING:
        raise CommandError(Cme.DIAL_STRING_TOO_LONG)
    match = _DIAL_STRING.fullmatch(dial_string)
    if match is None:
        raise CommandError(Cme.BAD_DIAL_STRING)
    level = match["group_level"] or match["level"]
    dialled_priority = int(level) if level else None
    priority = state.default_priority if dialled_priority is None else dialled_priority
    if match["service"]:
        service, group = Service(int(match["service"])), match["group"]
        call = Call(service, group, GROUP_PRIORITIES.get((service, group), priority), state.network.cell_areas[0])
    else:
        call = Call(Service.POINT_TO_POINT, match["number"], priority)
    return RunningCall(call, from_radio=True, dialled_priority=dialled_priority)


def _incoming(state: ModuleState) -> RunningCall | None:
    return next((each for each in state.ringing_calls() if not each.call.is_group), None)


def _answer(state: ModuleState, _command: Command) -> None:
    if (incoming := _incoming(state)) is None:
        raise CommandError(Result.NO_CARRIER)
    state.join(incoming)


def _hang_up(state: ModuleState, command: Command) -> None:
    command.number(0, (0,), default=0)
    active, held = state.active, next(iter(state.held_calls()), None)
    if active is not None and (active.from_radio or not active.call.is_group):
        _end_active(state, active)
    elif active is not None and held is None:
        raise CommandError(Cme.NOT_ALLOWED)  # only its originator ends a group call
    elif other := (held if active else _incoming(state) or held):
        state.end(other)


def _end_active(state: ModuleState, running: RunningCall) -> None:
    if running.call.is_group and not group_calls.is_talking(state, running):
        raise CommandError(Cme.NOT_ALLOWED)  # the request goes on the uplink (43.068 11.3.2.1)
    state.end(running)


def _numbered_calls(state: ModuleState) -> dict[int, RunningCall]:
    numbered = {state.number_of(each): each for each in state.audible_calls() if not each.call.is_group}
    return dict(sorted(numbered.items()))


def _hold_or_release(state: ModuleState, command: Command) -> None:
    choice = command.number(0, (0, 1, 2, *range(11, 18), *range(21, 28)))
    if choice > 2:
        _release_or_pick(state, *divmod(choice, 10))
        return
    other = _incoming(state) or next(iter(state.held_calls()), None)
    if choice == 0:
        if other is not None:
            state.end(other)
        return
    if choice == 2:
        state.hold()
    elif state.active is not None and state.active.from_radio:
        _end_active(state, state.active)
    else:
        state.leave()
    if other is not None:
        state.join(other)


def _release_or_pick(state: ModuleState, action: int, number: int) -> None:
    if (running := _numbered_calls(state).get(number)) is None:
        raise CommandError(Cme.NOT_ALLOWED)
    if action == 1:
        state.end(running)
    elif running is not state.active:
        state.hold()
        state.join(running)


def number_and_type(call: Call) -> str:
    return f'"{call.number}",{145 if call.number.startswith("+") else 129}'


def call_status(state: ModuleState, running: RunningCall) -> int:
    if running in state.background:
        return HELD
    if running is not state.active:
        return WAITING if state.active or state.held_calls() else INCOMING
    if running not in state.dialled_at:
        return ACTIVE
    elapsed_s, set_up_s = state.now - state.dialled_at[running], state.dialect.set_up_s
    if elapsed_s < set_up_s * _DIALLING_SHARE:
        return DIALLING
    return ALERTING if elapsed_s < set_up_s else ACTIVE


def _list_calls(state: ModuleState, _command: Command) -> list[str]:
    lines = []
    for index, running in _numbered_calls(state).items():
        status = call_status(state, running)
        priority = "" if running.call.priority is None else f",,{running.call.priority}"
        state.announce(running)
        lines.append(
            f"+CLCC: {index},{not running.from_radio:d},{status},0,0,{number_and_type(running.call)}{priority}"
        )
    return lines


def _activity(state: ModuleState, _command: Command) -> list[str]:
    return [f"+CPAS: {4 if state.active else 3 if state.ringing_calls() else 0}"]


def _send_tone(state: ModuleState, command: Command) -> None:
    if not re.fullmatch("[0-9*#A-D]+", command.string(0)):
        raise CommandError
    if state.active is None:
        raise CommandError(Cme.NOT_ALLOWED)


def _call_waiting(state: ModuleState, command: Command) -> list[str]:
    shown, mode = command.number(0, (0, 1), default=state.settings["+CCWA"]), command.number(1, range(3), default=1)
    state.settings.values["+CCWA"] = (shown,)
    if command.given(1) and mode != 2:
        state.memory.call_waiting = bool(mode)
    return [f"+CCWA: {state.memory.call_waiting:d},1"] if mode == 2 else []


def _return_online(_state: ModuleState, _command: Command) -> None:
    raise CommandError(Result.NO_CARRIER)


TABLE: Table = {
    ("D", Form.RUN): _dial,
    ("A", Form.RUN): _answer,
    ("H", Form.RUN): _hang_up,
    ("O", Form.RUN): _return_online,
    **action("+CHUP", _hang_up),
    **action("+CLCC", _list_calls),
    **action("+CEER", lambda state, _: [f"+CEER: {state.release_cause}"]),
    ("+CPAS", Form.RUN): _activity,
    ("+CPAS", Form.TEST): says("+CPAS: (0,3,4)"),
    ("+CCWA", Form.SET): _call_waiting,
    ("+CHLD", Form.SET): _hold_or_release,
    ("+CHLD", Form.TEST): says("+CHLD: (0,1,1x,2,2x)"),
    ("+VTS", Form.SET): _send_tone,
    ("+VTS", Form.TEST): says("+VTS: (0-9,*,#,A-D)"),
}
