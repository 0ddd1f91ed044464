"""Tells a repairer what had just happened when the radio broke a rule."""

from bench.radio.rules.model import Model, Stimulus
from bench.radio.words import name_of
from drivers.gsmr.calls import Call
from drivers.gsmr.network import GSMR_CZ
from drivers.panel.operator import MODE_NAMES
from reports.text import COMMA, Text, quantity, tr

_AT_ONCE_S = 0.02  # the bench ends several calls in one go, and the radio may have answered any of them


def circumstances(model: Model, at: float, by_a_probe: bool) -> Text:
    before = [each for each in model.stimuli if each.at <= at]
    told = tr("No stimulus had come before it.")
    if before:
        latest = [each for each in before if before[-1].at - each.at <= _AT_ONCE_S]
        what = COMMA.joined(_in_full(each) for each in latest)
        told = tr("That was {delay} after {what}.", delay=quantity(at - before[-1].at, "s", places=2), what=what)
    if by_a_probe:
        return told + tr("The bench had made that call to see that the radio was listening.")
    if running := [_with_its_area(name_of(each.call), each.call) for each in model.calls if each.call.is_group]:
        told += tr("Running then: {listed}.", listed=COMMA.joined(running))
    if model.in_reach and model.plmn != GSMR_CZ:
        told += tr("The radio was in the network {plmn}.", plmn=model.plmn)
    if len(model.modes) == 1 and (mode := min(model.modes)) != "train":
        told += tr("The driver had chosen {mode}.", mode=MODE_NAMES[mode])
    return told


def _in_full(stimulus: Stimulus) -> Text:
    if (call := stimulus.call) is None:
        return stimulus.what
    if call.is_group:
        return _with_its_area(stimulus.what, call)
    return tr("{what} with the number {number}", what=stimulus.what, number=call.number)


def _with_its_area(name: Text, call: Call) -> Text:
    return tr("{name} in area {area}", name=name, area=call.area)
