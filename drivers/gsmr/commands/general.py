"""Identity and character set (27.007 clause 5, V.250 6.1)."""

from drivers.gsmr.at_syntax import Command, Form
from drivers.gsmr.commands.table import Table, action, says
from drivers.gsmr.results import CommandError
from drivers.gsmr.state import ModuleState

_MANUFACTURER = "stopbench"
_MODEL = "GSM-R module emulator"
_REVISION = "1"
_IMEI = "001010000000016"  # from the range for test equipment
# All that the module prints is ASCII, which these sets share.
_CHARACTER_SETS = ("IRA", "GSM", "8859-1", "UTF-8")


def _identify(_state: ModuleState, command: Command) -> list[str]:
    command.number(0, range(10), default=0)
    return [_MANUFACTURER, _MODEL, _REVISION]


def _set_character_set(state: ModuleState, command: Command) -> None:
    command.at_most(1)
    if (name := command.string(0).upper()) not in _CHARACTER_SETS:
        raise CommandError
    state.settings.character_set = name


TABLE: Table = {
    ("I", Form.RUN): _identify,
    **action("+GMI", says(_MANUFACTURER)),
    **action("+GMM", says(_MODEL)),
    **action("+GMR", says(_REVISION)),
    **action("+GSN", says(_IMEI)),
    **action("+CGMI", says(_MANUFACTURER)),
    **action("+CGMM", says(_MODEL)),
    **action("+CGMR", says(_REVISION)),
    **action("+CGSN", says(_IMEI)),
    **action("+GCAP", says("+GCAP: +CGSM")),
    ("+CSCS", Form.SET): _set_character_set,
    ("+CSCS", Form.READ): lambda state, _: [f'+CSCS: "{state.settings.character_set}"'],
    ("+CSCS", Form.TEST): says("+CSCS: (" + ",".join(f'"{name}"' for name in _CHARACTER_SETS) + ")"),
}
