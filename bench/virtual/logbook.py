"""What the virtual radio has lived through since power-on. A faulty firmware may depend on any of it."""

from dataclasses import dataclass, field
from typing import NamedTuple

# Each event that leaves a trace, with the value of `history` that it stands for.
_TRACES = {
    "299-ended": "earlier-299",
    "499-ended": "earlier-499",
    "group-call-ended": "earlier-group-call",
    "broadcast-ended": "earlier-broadcast",
    "dial-499": "dial-499",
    "network-choice": "network-choice",
    "599": "599",
    "call-ended": "earlier-call",
    "left-shunting": "shunting",
    "left-trs": "trs",
    "left-simplex": "simplex",
    "cell-change": "cell-change",
    "left-abroad": "abroad",
    "left-public": "public",
    "coverage-regained": "coverage-loss",
    "train-number": "train-number",
}


class Arrival(NamedTuple):
    """How things stood when a call was first heard."""

    at: float
    history: frozenset[str]
    at_the_panel: frozenset[str]
    in_call: str
    in_299: bool
    place: int  # among the logbook's events


@dataclass
class Logbook:
    events: list[str] = field(default_factory=list)
    history: set[str] = field(default_factory=set)
    at_the_panel: set[str] = field(default_factory=set)  # of talking, dialling, menu and hang-up
    in_call: str = ""  # call, ringing, answered or group-call

    def note(self, event: str) -> None:
        self.events.append(event)
        if event in _TRACES:
            self.history.add(_TRACES[event])

    def set_at_the_panel(self, activity: str, going_on: bool) -> None:
        self.at_the_panel = self.at_the_panel | {activity} if going_on else self.at_the_panel - {activity}

    def arrival(self, now: float, in_299: bool) -> Arrival:
        return Arrival(
            now, frozenset(self.history), frozenset(self.at_the_panel), self.in_call, in_299, len(self.events)
        )
