"""One finding to a cause: knows a failure that is only an earlier fault showing again."""

import re
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field

from bench.radio.contact import BROKEN_WIRE
from bench.radio.rules.rule import Topic
from reports.results.record import Check
from reports.text import Text, tr

Aspects = frozenset[Hashable]

_SENTENCE = re.compile(r'(?=\S)(?:"[^"]*"|„[^“]*“|.)+?(?:\.(?= |$)|$)', re.DOTALL)  # what a display read stays whole


@dataclass(eq=False)
class Cause:
    topic: str
    manner: Hashable  # such as the row of the transition table, or the stimulus that a pulse followed
    aspects: Aspects  # of the situation, as far as it is known to depend on them
    procedure: str
    companions: dict[str, "Cause"] = field(default_factory=dict)  # by topic: what failed in the same start

    def again_in(self, procedure: str) -> Text:
        if procedure == self.procedure:
            return tr("This looks like the fault that was found earlier in this procedure.")
        return tr("This looks like the fault that was found in {procedure}.", procedure=self.procedure)


class Findings:
    def __init__(self) -> None:
        self.causes: list[Cause] = []
        self.aspects: Aspects = frozenset()  # of the situation that the radio is in
        self.since_the_start: dict[str, Cause] = {}  # by topic: the faults that showed, whether new or known

    def known(self, topic: str, manners: list[Hashable]) -> Cause | None:
        """The earlier fault that explains a failure, if there is one."""
        if topic in self.since_the_start:
            return self.since_the_start[topic]
        for shown in self.since_the_start.values():
            if topic in shown.companions:
                return shown.companions[topic]
        fitting = (each for each in self.causes if each.topic == topic and each.manner in manners)
        # The manner of a change of mode is the mode that was left, and that is all of its situation.
        return next((each for each in fitting if topic == Topic.MODE or each.aspects <= self.aspects), None)

    def add(self, topic: str, manner: Hashable, procedure: str) -> Cause:
        self.causes.append(cause := Cause(topic, manner, self.aspects, procedure))
        for shown in self.since_the_start.values():
            shown.companions[topic], cause.companions[shown.topic] = cause, shown
        return cause

    def restarted(self) -> None:
        self.since_the_start.clear()


def summed_up(failures: Sequence[Check], topic_of: Callable[[Check], str]) -> Check:
    """The gravest failure, restated with what all of them saw and cite. It takes their place in the protocol."""
    failures = sorted(failures, key=lambda each: topic_of(each) != Topic.BRAKE)
    seen = Text.verbatim(" ").joined(each.observed for each in failures)
    # No wire of the brake sensor explains what the display did.
    ruled_out = BROKEN_WIRE if Topic.STOP_TEXT in map(topic_of, failures) else Text.verbatim("")
    seen = Text(_each_sentence_once(seen.en, ruled_out.en), _each_sentence_once(seen.cs, ruled_out.cs))
    clauses = tuple(dict.fromkeys(clause for each in failures for clause in each.clauses))
    return failures[0].model_copy(update={"observed": seen, "clauses": clauses, "sums_up": True})


def _each_sentence_once(text: str, but_for: str) -> str:
    return " ".join(dict.fromkeys(each for each in _SENTENCE.findall(text) if each != but_for))
