"""Faults that were written to fool the plans: each hides where the table of situations does not point."""

from bench.virtual.fault import CorrectDevice, Fault
from reports.text import tr

FAULTS = {
    "pulse-when-inhibited": Fault("S9", "5.1.7", tr("brakes for 0.3 s before it heeds its mode")),
    "stop-put-off-in-shunting": Fault(
        "stop", "3.1.4", tr("brakes after shunting, for calls that have ended"), other_clauses=("5.1.8",)
    ),
    "stop-put-off-abroad": Fault("stop", "3.1.4", tr("brakes at home, for calls that it heard abroad")),
    "stop-abroad-after-a-gap": Fault("S12", "5.3.1", tr("misses a border that lies in a gap of the coverage")),
    "stop-abroad-in-own-299": Fault("S12", "5.3.1", tr("brakes abroad in a 299 that its driver raised")),
    "takes-caller-499": Fault("S8", "3.1.4", tr("takes a call from the number 499 for the broadcast")),
    "takes-broadcast-299": Fault("S8", "3.1.4", tr("takes 299 as a broadcast too")),
    "takes-a-second-299": Fault("S8", "3.1.4", tr("takes a second 299 for 499")),
    "no-stop-after-a-test": Fault("stop", "5.1.2", tr("ignores STOP after a test with 477")),
    "no-stop-after-a-stray-499": Fault("stop", "5.1.2", tr("ignores STOP after a 499 of another area")),
    "no-stop-in-a-second-area": Fault("stop", "5.1.2", tr("keeps the area of its first 299")),
    "no-stop-after-four-calls": Fault("stop", "5.1.2", tr("ignores STOP after four calls 299")),
    "no-stop-beside-a-third-call": Fault("stop", "5.1.2", tr("has room for two calls only")),
    "no-stop-with-a-train-number": Fault("stop", "5.1.2", tr("ignores STOP while it has a train number")),
    "no-stop-after-own-299": Fault("stop", "5.1.2", tr("ignores STOP after an earlier 299 of its own")),
    "slow-brake-while-talking": Fault("stop", "5.1.2", tr("brakes late while the driver talks")),
    "slow-brake-after-a-call": Fault("S15", "5.1.2", tr("brakes late after an ordinary call")),
    "test-call-releases": Fault("S5", "5.1.5", tr("releases on the test broadcast 477")),
    "releases-when-299-is-cut": Fault("S5", "5.1.5", tr("releases if it loses the network during the calls")),
    "releases-on-shunting-in-299": Fault("S5", "5.1.5", tr("releases on a change to shunting during the calls")),
    "own-299-releases": Fault("S5", "5.1.5", tr("releases when its driver calls 299")),
    "mutes-299-on-477": Fault("S8", "3.1.5", tr("mutes 299 for 0.3 s on another broadcast")),
    "mute-in-own-299": Fault("stop", "5.1.1", tr("is mute in a 299 that its driver raised")),
    "mute-after-giving-way": Fault("S15", "3.1.5", tr("is mute in a 299 that took another call's place")),
    "spells-stop-on-477": Fault("S8", "3.1.4", tr("shows S T O P on another broadcast")),
    "menu-hides-stop": Fault("stop", "5.1.2", tr("does not show STOP over an open menu")),
    "no-stop-text-in-own-299": Fault("stop", "5.1.2", tr("does not show STOP in its own 299")),
    "dials-499-in-another-mode": Fault("S14", "3.1.6", tr("blocks 499 in train mode only")),
    "dials-499-in-stop": Fault("S5", "3.1.6", tr("lets the driver dial 499 after a STOP")),
    "dials-499-with-a-foreign-sim": Fault("S13", "3.1.6", tr("blocks 499 with a Czech SIM only")),
    "dials-499-with-a-train-number": Fault("stop", "3.1.6", tr("blocks 499 only until it has a train number")),
    "dials-499-with-a-priority": Fault("S14", "3.1.6", tr("lets 499 through behind a priority code")),
    "busy-in-own-group-call": Fault("stop", "5.1.1", tr("does not join 299 from a group call that it raised")),
    "answer-key-leaves-299": Fault("stop", "5.1.1", tr("leaves 299 when its driver answers another call")),
    "keeps-499-through-a-gap": Fault("S7", "3.1.4", tr("keeps a 499 that ended out of coverage"), case="unseen"),
    "keeps-299-through-a-gap": Fault("S7", "3.1.4", tr("keeps a 299 that ended out of coverage"), case="unseen"),
    "new-cell-arms-shunting": Fault("S9", "5.1.7", tr("brakes in shunting mode after a change of cell")),
    "regained-network-arms-trs": Fault("S10", "5.1.8", tr("brakes in TRS mode once its network is back")),
    "ptt-in-simplex-releases": Fault("S5", "5.1.5", tr("releases on PTT in nested simplex")),
    "ending-own-299-releases": Fault("S5", "5.1.5", tr("releases when its driver ends his own 299")),
    "mutes-299-abroad-as-499-ends": Fault("S12", "3.1.5", tr("mutes 299 for 0.3 s when 499 ends abroad")),
    "dead-ptt-in-stop": Fault("stop", "3.1.5", tr("does not let the driver talk while 499 runs")),
    "other-call-only-after-299": Fault("S12", "5.3.1", tr("does not show Další hovor if 499 came first")),
}

CORRECT = {
    "leisurely-radio": CorrectDevice("stop", tr("takes its time over everything"), variant="leisurely"),
    "wilful-radio": CorrectDevice("stop", tr("does its own thing where the standard is silent"), variant="wilful"),
    "radio-that-keeps-its-mode": CorrectDevice(
        "stop", tr("keeps its mode over a restart, and in 299"), variant="obstinate"
    ),
}
