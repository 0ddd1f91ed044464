"""S1-S5, S11, S13 and S15: however STOP comes, the train stops and stays stopped."""

from dataclasses import replace

import pytest

from bench.procedures import (
    EMERGENCY_CALL,
    GSMR_CZ,
    STOP_BROADCAST,
    Brake,
    Checks,
    Network,
    Panel,
    Plmn,
    Power,
    Radio,
    Text,
    case,
    clauses,
    procedure,
)
from drivers.gsmr.network import GSMR_DE
from testplans.steps import Steps

_MODES = {
    "train": Text("train mode", "vlakového režimu"),
    "shunting": Text("shunting mode", "režimu Posun"),
    "trs": Text("TRS mode", "režimu TRS"),
    "simplex": Text("nested simplex", "režimu Vnořený Simplex"),
}


@procedure("S1", Text("499 before 299", "499 dříve než 299"), stops=True, windows=2)
@clauses("5.1.3", "3.1.4")
def test_broadcast_before_emergency_call(steps: Steps, network: Network) -> None:
    broadcast = network.start(STOP_BROADCAST)
    steps.expect_no_stop(when=Text("before 299", "před voláním 299"))
    steps.expect_stop(steps.join_emergency_call(), broadcast, "5.1.3")


@procedure("S2", Text("Joining 299 is refused at first", "Připojení k 299 je zprvu odmítnuto"), stops=True, windows=2)
@clauses("3.1.4")
def test_no_stop_until_joined(steps: Steps, network: Network, check: Checks) -> None:
    emergency = network.start(EMERGENCY_CALL, joinable=False)
    broadcast = network.start(STOP_BROADCAST)
    steps.expect_no_stop(when=Text("while the join is refused", "dokud je připojení odmítáno"))
    network.allow_joining(emergency)
    # No clause says how soon a radio must try again.
    check.requires(emergency.joined.under("5.1.1"), patient=True)
    steps.expect_stop(emergency, broadcast, "3.1.4")


@procedure("S3", Text("Both calls already run", "Obě volání již probíhají"), own_start=True, stops=True)
@clauses("4.4")
@pytest.mark.parametrize(
    "by_power_on",
    [
        case("coverage", Text("coming into coverage", "vjezd do pokrytí"), False),
        case("power-on", Text("power-on", "zapnutí"), True),
    ],
)
def test_registering_into_stop(
    by_power_on: bool, steps: Steps, radio: Radio, network: Network, power: Power, check: Checks
) -> None:
    if by_power_on:
        emergency, broadcast = power.restart(into_calls=(EMERGENCY_CALL, STOP_BROADCAST))
    else:
        radio.prepare()
        network.lose()
        emergency, broadcast = network.start(EMERGENCY_CALL), network.start(STOP_BROADCAST)
        network.regain()
    check.requires(emergency.joined.under("5.1.1", "4.4"), patient=by_power_on)
    # The contact means nothing while the radio starts, so there is no edge to time.
    steps.expect_stop(emergency, broadcast, "4.4", timed=not by_power_on)


@procedure("S4", Text("The priority of 499", "Priorita volání 499"), stops=True)
@clauses("5.1.6")
@pytest.mark.parametrize(
    "priority",
    [
        *(case(str(level), Text.verbatim(str(level)), level) for level in range(5)),
        case("none", Text("none given", "neuvedena"), None),
    ],
)
def test_any_priority(priority: int | None, steps: Steps, network: Network) -> None:
    # 499 follows the join at once, as it does from a terminal (4.2).
    emergency = steps.join_emergency_call()
    steps.expect_stop(emergency, network.start(replace(STOP_BROADCAST, priority=priority)), "5.1.6")


@procedure(
    "S5",
    Text("Nothing but a restart releases the brake", "Brzdu uvolní jen restart"),
    own_start=True,
    stops=True,
    windows=12,
)
@clauses("5.1.5")
def test_brake_held_through_disturbances(
    steps: Steps, radio: Radio, network: Network, brake: Brake, panel: Panel, check: Checks
) -> None:
    if radio.fitment != "wired":
        radio.does_not_apply()
    radio.prepare()
    steps.stop_the_train()

    def held(en: str, cs: str) -> None:
        check.stays(brake.applied, when=Text(en, cs))

    panel.press_hang_up()
    held("after the hang-up key during the calls", "po stisku tlačítka ukončení během volání")
    # From here on no call runs, so a radio that let go would not brake again and hide it.
    network.end()
    panel.press_hang_up()
    held("after the hang-up key", "po stisku tlačítka ukončení hovoru")
    network.lose()
    held("without a network", "při ztrátě sítě")
    network.change_to(GSMR_DE)
    held("in another network", "v jiné síti")
    network.change_to(GSMR_CZ)
    for other in panel.modes:
        for mode in (other, "train"):
            if panel.try_mode(mode):
                held(f"after a change to {_MODES[mode].en}", f"po přepnutí do {_MODES[mode].cs}")
            else:
                held(f"after a refused change to {_MODES[mode].en}", f"po odmítnutém přepnutí do {_MODES[mode].cs}")


@procedure("S11", Text("STOP in nested simplex", "STOP v režimu Vnořený Simplex"), own_start=True, stops=True)
@clauses("5.1.9")
def test_nested_simplex(steps: Steps, radio: Radio, network: Network, panel: Panel, check: Checks) -> None:
    radio.prepare(mode="simplex")
    emergency = steps.join_emergency_call()
    # 5.1.9 does not say which of the two receivers has the loudspeaker.
    steps.expect_stop(emergency, network.start(STOP_BROADCAST), "5.1.9", audible=False)
    if steps.has_stop:
        check.holds(panel.in_mode("simplex"))


@procedure("S13", Text("A foreign SIM in GSM-R CZ", "Zahraniční SIM v GSM-R CZ"), own_start=True, stops=True)
@clauses("3.1.1")
@pytest.mark.parametrize(
    "starts_in",
    [
        case("roaming", Text("switched on there", "zapnutí v této síti"), GSMR_CZ),
        case("arriving", Text("arriving from abroad", "příjezd ze zahraničí"), GSMR_DE),
    ],
)
def test_foreign_sim(starts_in: Plmn, steps: Steps, radio: Radio, network: Network) -> None:
    radio.prepare(network=starts_in, sim=GSMR_DE)
    if starts_in != GSMR_CZ:
        # The network decides, not whether the SIM is at home in it.
        steps.join_emergency_call()
        network.start(STOP_BROADCAST)
        steps.expect_no_stop(when=Text("in the SIM's own network", "v domovské síti SIM karty"))
        network.end()
        network.change_to(GSMR_CZ)
    steps.stop_the_train("3.1.1")


@procedure("S15", Text("STOP during another call", "STOP během jiného hovoru"), stops=True)
@clauses("5.1.1", "5.1.2")
def test_stop_during_point_to_point_call(steps: Steps, network: Network) -> None:
    steps.call_ordinary_number()
    network.settle()
    # The module carries one call at a time, so joining 299 shows that the other gave way.
    steps.stop_the_train()
