"""Faults that need a combination of events which no procedure of the plan `stop` has."""

from bench.virtual.fault import CorrectDevice, Fault

FAULTS = {
    "first-499-only": Fault(
        "Q1",
        "5.1.2",
        "lets another area's 499 hide its own",
        "kvůli 499 z jiné oblasti přehlédne to své",
        case="tour-11",
    ),
    "order-matters-in-simplex": Fault("Q1", "5.1.9", "needs 299 first in simplex", "v simplexu vyžaduje nejprve 299"),
}
CORRECT = {
    "radio-on-tour": CorrectDevice("sequences", "takes every transition", "projde všemi přechody"),
}
