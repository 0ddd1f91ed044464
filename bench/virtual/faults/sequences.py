"""Faults that need a combination of events which the tour of `sequences` has."""

from bench.virtual.fault import CorrectDevice, Fault
from reports.text import tr

FAULTS = {
    "first-499-only": Fault(
        "Q1",
        "5.1.2",
        tr("lets another area's 499 hide its own"),
        case="tour-11",
    ),
    "order-matters-in-simplex": Fault("Q1", "5.1.9", tr("needs 299 first in simplex")),
    "stop-in-a-refused-299": Fault(
        "Q1", "3.1.4", tr("brakes on 499 after its driver's 299 was refused"), case="refused-299"
    ),
    "keeps-499-through-shunting": Fault(
        "Q1", "3.1.4", tr("keeps a 499 that ended in shunting mode"), case="unseen-shunting"
    ),
    "stop-text-times-out": Fault("Q1", "5.1.2", tr("drops STOP from its display in a long STOP"), case="long-stop"),
    "key-hides-stop-for-good": Fault("Q1", "5.1.2", tr("never shows STOP again after a key"), case="long-stop"),
    "releases-in-a-long-outage": Fault(
        "Q1", "5.1.5", tr("releases after a long time without coverage"), case="long-holds"
    ),
}
# The plan is shared out among these, so that its parts run side by side.
_PARTS = (
    "refused-299 unseen-* long-* pairs-[1-7]",
    "pairs-[89] pairs-1[0-5]",
    "pairs-1[6-9] pairs-2[0-3]",
    "pairs-2[4-9] pairs-3?",
)
CORRECT = {
    "radio-on-tour": CorrectDevice("sequences", tr("takes every transition"), cases="tour-*"),
    **{
        f"radio-in-pairs-{number}": CorrectDevice("sequences", tr("meets pairs of situations"), cases=cases)
        for number, cases in enumerate(_PARTS, start=1)
    },
}
