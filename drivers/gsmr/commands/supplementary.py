"""USSD and user-to-user signalling (27.007 7.15, 7.26), and the network's services behind them."""

from drivers.gsmr.at_syntax import Command, Form
from drivers.gsmr.commands.table import Table
from drivers.gsmr.confirmation import Confirmation, centre_answer
from drivers.gsmr.facts import AskedFollowMe, Confirmed
from drivers.gsmr.follow_me import OTHER_MSISDN, Request
from drivers.gsmr.results import Cme, CommandError, Result
from drivers.gsmr.state import ModuleState

_CANCEL, _NOT_SUPPORTED = 2, 4
_ANY_MESSAGE, _SETUP = 0, 1
_RELEASE_COMPLETE = 3


def _ussd_line(state: ModuleState, template: str, number: str, msisdn: str) -> None:
    if state.settings["+CUSD"]:
        state.pending.append(f'+CUSD: 0,"{template.replace("{number}", number).replace("{msisdn}", msisdn)}",15')


def ask_follow_me(state: ModuleState, request: Request) -> None:
    if state.plmn is None:
        raise CommandError(Cme.NO_SERVICE)
    register = state.network.follow_me
    outcome = register.serve(request)
    state.facts.append(AskedFollowMe(request, outcome))
    _ussd_line(state, state.dialect.follow_me[outcome], request.number, register.holder_of(request.number) or "")


def tell_forced_deregistrations(state: ModuleState) -> None:
    notices = state.network.follow_me.notices
    while notices and state.plmn is not None:
        _ussd_line(state, state.dialect.follow_me["forced_off"], notices.pop(0), OTHER_MSISDN)


def _ussd(state: ModuleState, command: Command) -> None:
    mode = command.number(0, range(3), default=state.settings["+CUSD"])
    if mode == _CANCEL:
        return
    state.settings.values["+CUSD"] = (mode,)
    if not command.given(1):
        return
    if request := Request.parse(command.string(1)):
        ask_follow_me(state, request)
    elif mode:
        state.pending.append(f"+CUSD: {_NOT_SUPPORTED}")


def _user_to_user(state: ModuleState, command: Command) -> None:
    shown = tuple(command.number(index, (0, 1), default=state.settings.values["+CUUS1"][index]) for index in (0, 1))
    elements = dict(state.user_information)
    for index in range(2, len(command.arguments), 2):
        try:
            element = bytes.fromhex(command.string(index + 1)) if command.given(index + 1) else b""
        except ValueError:
            raise CommandError from None
        elements[command.number(index, range(7), default=_ANY_MESSAGE)] = element
    state.settings.values["+CUUS1"], state.user_information = shown, elements


def confirm(state: ModuleState) -> None:
    """The confirmation centre never connects: it reads the set-up, and answers in the release."""
    sent = state.user_information.get(_SETUP) or state.user_information.get(_ANY_MESSAGE, b"")
    confirmation = Confirmation.parse(sent)
    state.leave()
    state.facts.append(Confirmed(confirmation, sent))
    if state.settings.values["+CUUS1"][1]:
        state.pending.append(f'+CUUS1U: {_RELEASE_COMPLETE},"{centre_answer(confirmation).hex().upper()}"')
    state.pending.append(Result.NO_CARRIER)


TABLE: Table = {("+CUSD", Form.SET): _ussd, ("+CUUS1", Form.SET): _user_to_user}
