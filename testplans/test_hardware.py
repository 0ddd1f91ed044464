"""R9-R11: the supply and the transmitter."""

import pytest

from bench.procedures import (
    Checks,
    Network,
    Power,
    Radio,
    Settings,
    Supply,
    Text,
    Transmitter,
    case,
    clauses,
    procedure,
)
from testplans.steps import Steps

_CHANNELS = (955, 964, 973)
_EIGHT_WATTS_DBM = 39.03
_POWER_CLASS = Text("OSJD R 888 table 8, power class 2: 8 W.", "OSJD R 888, tabulka 8, výkonová třída 2: 8 W.")
_FREQUENCY = Text("GSM's limit of 0.1 ppm. OSJD R 888 sets none.", "Mez GSM 0,1 ppm. OSJD R 888 ji neurčuje.")
_PHASE = Text("GSM's limit. OSJD R 888 sets none.", "Mez GSM. OSJD R 888 ji neurčuje.")


@procedure("R9", Text("Settings survive a loss of power", "Nastavení přetrvá výpadek napájení"), stops=True)
@clauses("OSJD R 888 ch. 3")
def test_settings_survive(settings: Settings, network: Network, power: Power, check: Checks) -> None:
    for kept in settings.changes():
        network.settle()
        power.restart()
        settings.show()
        check.becomes(kept, when=Text("after the loss of power", "po výpadku napájení"))


@procedure("R10", Text("STOP at the supply's limits", "STOP při mezním napětí"), own_start=True, stops=True)
@clauses("OSJD R 888 3.1")
@pytest.mark.parametrize(
    "percent", [case("low", Text.verbatim("-15 %"), -15), case("high", Text.verbatim("+15 %"), 15)]
)
def test_stop_at_voltage_limit(percent: int, steps: Steps, radio: Radio, supply: Supply, check: Checks) -> None:
    supply.require(percent)
    radio.prepare()
    supply.set(percent)
    check.becomes(supply.current, when=Text("at rest", "v klidu"))
    steps.stop_the_train()
    check.becomes(supply.current, when=Text("during the calls", "během volání"))


@procedure("R11", Text("The transmitter", "Vysílač"), own_start=True, stops=True, windows=0)
@clauses("OSJD R 888 table 8")
def test_transmitter(transmitter: Transmitter, check: Checks) -> None:
    transmitter.connect()
    for channel in map(transmitter.measure, _CHANNELS):
        check.holds(
            channel.power(_EIGHT_WATTS_DBM, 1.5, _POWER_CLASS),
            channel.frequency_error(0.1, _FREQUENCY),
            channel.phase_error_rms(5, _PHASE),
            channel.phase_error_peak(20, _PHASE),
        )
