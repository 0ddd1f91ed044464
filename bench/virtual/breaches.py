"""The faults that begin at an event in the virtual radio's life."""

from collections.abc import Callable

from bench.virtual.mishaps import Mishaps
from bench.virtual.radio import Radio
from bench.virtual.stop_logic import BROADCAST

# Each fault with the events that start it, whether it applies now, and what it does.
Table = dict[str, tuple[str, bool, Callable[[], object]]]


def arm_breaches(radio: Radio) -> None:
    def follow(event: str) -> None:
        for table in (_brakes_wrongly, _fails_to_brake, _lets_go, _disturbs_299, _misleads_the_driver):
            for fault, (events, applies, mishap) in table(radio, Mishaps(radio)).items():
                if event in events.split() and applies and fault in radio.faults:
                    mishap()

    radio.listeners.append(follow)


def _brakes_wrongly(radio: Radio, do: Mishaps) -> Table:
    known, idle = radio.known, not radio.stopped
    both_calls = known.hears_stop and any(call.is_emergency for call in known.calls)
    events = known.logbook.events
    heard_both = "299" in events[-8:] and "499" in events[-8:] and not known.calls
    broadcasts = {call.group for call in known.calls if call.service == BROADCAST}
    in_stop_abroad = both_calls and known.in_emergency_call and not known.in_gsmr_cz
    left_home_unseen = "coverage-regained left-home abroad" in " ".join(events[-8:])
    emergencies = [call for call in known.calls if call.is_emergency]
    gone = known.cut_off - known.calls.keys()
    stale_499 = any(old.is_stop and old.area == call.area for old in gone for call in emergencies)
    stale_299 = any(old.is_emergency and old.area == call.area for old in gone for call in known.calls if call.is_stop)
    in_shunting = both_calls and known.mode == "SHUNT"
    return {
        "keeps-499-through-a-gap": ("299", stale_499, radio.stop),
        "keeps-299-through-a-gap": ("499", stale_299, radio.stop),
        "keeps-499-through-shunting": ("299", "shunting mode-change 499-ended" in " ".join(events), radio.stop),
        "new-cell-arms-shunting": ("cell-change", in_shunting, radio.stop),
        "regained-network-arms-trs": (
            "299 499",
            both_calls and known.mode == "TRS" and bool(known.cut_off),
            radio.stop,
        ),
        "pulse-after-registering": ("registered", idle, do.pulse),
        "pulse-on-cell-change": ("cell-change", idle, do.pulse),
        "pulse-on-mode-change": ("shunting trs simplex", idle, do.pulse),
        "pulse-on-coverage-loss": ("coverage-loss", idle, do.pulse),
        "pulse-on-ptt": ("ptt", idle, do.pulse),
        "pulse-when-499-ends": ("499-ended", idle, do.pulse),
        "pulse-when-inhibited": ("299 499", both_calls and known.mode in ("SHUNT", "TRS"), do.pulse),
        "stop-put-off-in-shunting": ("left-shunting", heard_both, radio.stop),
        "stop-put-off-abroad": ("home", heard_both, radio.stop),
        "stop-abroad-after-a-gap": ("499", in_stop_abroad and left_home_unseen, radio.stop),
        "stop-abroad-in-own-299": ("499", in_stop_abroad and known.originator, radio.stop),
        "takes-caller-499": ("incoming-call", known.in_emergency_call and known.caller == "499", radio.stop),
        "takes-broadcast-299": ("499 broadcast", broadcasts >= {"299", "499"}, radio.stop),
        "stop-in-a-refused-299": ("499", "emergency-key" in events[-2:], radio.stop),
        "takes-a-second-299": ("299", len(emergencies) > 1, radio.stop),
    }


def _fails_to_brake(radio: Radio, do: Mishaps) -> Table:
    known = radio.known
    areas = {call.area for call in (*known.ended, *known.calls) if call.is_emergency}
    was_a_test = known.in_emergency_call and any(call.group == "477" for call in known.calls)
    strays = [call for call in known.calls if call.is_stop and known.joined and call.area != known.joined.area]
    return {
        "no-stop-after-a-test": ("broadcast", was_a_test, do.ignore_stop),
        "no-stop-after-a-stray-499": ("499", bool(strays), do.ignore_stop),
        "no-stop-in-a-second-area": ("299", len(areas) > 1, do.ignore_stop),
        "no-stop-after-four-calls": ("299", known.logbook.events.count("299") > 4, do.ignore_stop),
        "no-stop-beside-a-third-call": ("299 499", len(known.calls) > 2, do.ignore_stop),
        "no-stop-with-a-train-number": ("299 499", known.has_a_train_number, do.ignore_stop),
        "no-stop-after-own-299": ("emergency-key", True, lambda: radio.later(3, do.ignore_stop)),
        "slow-brake-while-talking": ("499", known.holds_ptt, do.brake_late),
        "slow-brake-after-a-call": ("call-ended", True, do.brake_late),
    }


def _lets_go(radio: Radio, do: Mishaps) -> Table:
    known, stopped = radio.known, radio.stopped
    return {
        "brake-dropout": ("299-ended", stopped, radio.relay.glitch),
        "network-loss-releases": ("coverage-loss", stopped, radio.let_go),
        "releases-at-call-end": ("calls-ended", stopped, radio.let_go),
        "releases-after-a-while": ("calls-ended", stopped, do.let_go_after_a_while),
        "releases-when-299-is-cut": ("coverage-loss", stopped and known.in_emergency_call, radio.let_go),
        "releases-on-shunting-in-299": ("shunting", stopped and known.in_emergency_call, radio.let_go),
        "releases-in-a-long-outage": ("coverage-loss", stopped, do.let_go_if_it_stays_out_of_coverage),
        "test-call-releases": ("broadcast", stopped and any(call.group == "477" for call in known.calls), radio.let_go),
        "ptt-in-simplex-releases": ("ptt", stopped and known.mode == "SIMPLEX", radio.let_go),
        "ending-own-299-releases": ("hang-up", stopped and known.originator, radio.let_go),
        "own-299-releases": ("299", stopped and known.originator, radio.let_go),
    }


def _disturbs_299(radio: Radio, do: Mishaps) -> Table:
    known = radio.known
    in_299, abroad = known.in_emergency_call, not known.in_gsmr_cz
    return {
        "leaves-299-with-499": ("499-ended", radio.stopped and in_299, do.leave_the_call),
        "mutes-299-until-brake": ("499", in_299 and not abroad, do.mute_briefly),
        "mutes-299-as-499-ends": ("499-ended", in_299, do.mute_briefly),
        "mutes-299-abroad": ("499", in_299 and abroad, do.mute_briefly),
        "mutes-299-abroad-as-499-ends": ("499-ended", in_299 and abroad, do.mute_briefly),
        "mutes-299-on-477": ("broadcast", in_299, do.mute_briefly),
        "mute-after-talking": ("ptt-released", in_299, do.mute),
        "mute-in-own-299": ("299", known.originator, do.mute),
        "mute-after-giving-way": ("299", bool(known.logbook.in_call), do.mute),
        "answer-key-leaves-299": ("answer-key", in_299, do.leave_the_call),
        "rejoins-299": ("499", in_299, do.leave_the_call),
        "rejoins-299-abroad": ("499", in_299 and abroad, do.leave_the_call),
    }


def _misleads_the_driver(radio: Radio, do: Mishaps) -> Table:
    known, stopped = radio.known, radio.stopped
    return {
        "flashes-499": ("stop", True, lambda: do.flash("VBS 499")),
        "shows-end-of-499": ("499-ended", stopped, lambda: do.flash("Konec 499")),
        "flashes-stop-on-499": ("499", not known.in_emergency_call, lambda: do.flash("Stop")),
        "spells-stop-on-477": ("broadcast", known.in_emergency_call, lambda: do.flash("S T O P test")),
        "stop-text-in-shunting": ("499", known.mode == "SHUNT", lambda: do.flash("STOP blokován")),
        "menu-hides-stop": ("stop", "menu" in known.logbook.at_the_panel, do.hide_stop),
        "key-hides-stop-for-good": ("digit", stopped, do.hide_stop),
        "stop-text-times-out": ("stop", True, do.hide_stop_after_a_while),
        "no-stop-text-in-own-299": ("stop", known.originator, do.hide_stop),
        "leaves-shunting-on-499": ("499-ended", known.mode == "SHUNT", do.leave_the_mode),
        "leaves-simplex-for-a-moment": ("stop", known.mode == "SIMPLEX", do.leave_the_mode_briefly),
        "leaves-simplex-afterwards": ("calls-ended", known.mode == "SIMPLEX", do.leave_the_mode),
        "passes-499-on": ("calls-ended", stopped, do.call_499),
    }
