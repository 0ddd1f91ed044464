"""Follows a radio's start on the module's link."""

import re
from typing import NoReturn

from bench.radio.link_proof import first_answered_call
from bench.radio.poll_monitor import last_new_command_at
from bench.radio.settling import REGISTRATION_READ
from bench.station import Station
from drivers.errors import BenchError
from drivers.gsmr.facts import Commanded, ToldRegistered, UnknownCommand
from drivers.gsmr.network import Plmn
from drivers.panel.service_port import refuse_swapped_ports
from drivers.timeline import Event, now
from reports.text import tr

_CHATTER_SETTLINGS = 3  # how long commands that differ only in their numbers count as a start that goes on


def _form(event: Event[Commanded]) -> str:
    return re.sub(r"\d+", "0", event.fact.line.upper())


class StartUp:
    """One lives for the whole run, and learns the radio's set-up commands from its first start."""

    def __init__(self, station: Station) -> None:
        self._station = station
        self._timeline, self._timing = station.context.timeline, station.context.profile.timing
        self._set_up: set[str] = set()  # what the radio sends only when it starts
        self._first_start: set[str] = set()  # all that it sent in that one
        self._switched_on = self._nudged = 0  # cursors
        self._started: int | None = None

    def switching_on(self) -> None:
        self._switched_on, self._nudged, self._started = self._timeline.cursor(), 0, None

    def switching_off(self) -> None:
        if self._started is not None:
            self._set_up -= set(map(_form, self._timeline.events(Commanded, self._started)))

    def await_restart(self, deadline: float) -> bool:
        """Whether the radio sends set-up commands again. True also while none are known."""
        if not self._set_up:
            return True
        return bool(self._timeline.wait(lambda: not self._set_up.isdisjoint(map(_form, self._sent())), deadline))

    def forget_the_set_up(self) -> None:
        self._set_up = set()

    def await_registration(self, deadline: float, plmn: Plmn, probe_follows: bool) -> None:
        """A start ends with settle_s without a new command. If a call shows the rest, a whole set-up will do."""
        module, timeline = self._station.network, self._timeline
        while timeline.wait(lambda: self._is_told() or self._waits_to_be_told(), deadline) and not self._is_told():
            self.nudge(plmn)
        if not self._is_told() and module.registered:
            self.refuse_the_link()

        def is_over() -> bool:
            is_known_to_be_set_up = self._is_set_up() and (probe_follows or self._has_joined())
            return bool(module.registered) and (is_known_to_be_set_up or self._is_quiet())

        timeline.wait(is_over, deadline)
        self._started = timeline.cursor()
        if not self._first_start:
            self._first_start = set(map(_form, self._sent()))
            self._set_up = {each for each in self._first_start if not each.endswith("?") and each != "AT"}

    @property
    def may_have_missed_the_nudge(self) -> bool:
        """It was told of its network unasked, maybe while it was not listening, and has not asked since."""
        lines = (each.fact.line.upper() for each in self._timeline.events(Commanded, self._nudged))
        return self._nudged > 0 and not any(map(REGISTRATION_READ.search, lines))

    def nudge(self, plmn: Plmn) -> None:
        """The emulator registers at once, so a radio that only waits for +CREG has missed it."""
        self._nudged = self._timeline.cursor()
        self._station.network.lose()
        self._station.network.change_to(plmn)

    def refuse_the_link(self) -> NoReturn:
        self._station.power.verify()
        refuse_swapped_ports(self._station.panel)
        link, boot_s = f"module ({self._station.network.description})", f"boot_s = {self._timing.boot_s:g} s"
        if not (commands := self._sent()):
            raise BenchError(
                tr(
                    "No AT command came on the link {link} within {boot_s}. Check its cable and baud rate, and that "
                    "the radio was switched off and on.",
                    link=link,
                    boot_s=boot_s,
                )
            )
        unknown = self._timeline.events(UnknownCommand, self._switched_on)
        last = unknown[-1].fact.name if unknown else commands[-1].fact.line[:80]
        raise BenchError(
            tr(
                "The radio did not get as far as asking for its network within {boot_s}; it stuck at {last}. "
                "Check that it hears the link {link}, and that the radio profile has the module commands that it "
                "needs.",
                boot_s=boot_s,
                last=last,
                link=link,
            )
        )

    def _sent(self) -> list[Event[Commanded]]:
        return self._timeline.events(Commanded, self._switched_on)

    def _is_told(self) -> bool:
        return bool(self._timeline.events(ToldRegistered, self._switched_on))

    def _has_joined(self) -> bool:
        return first_answered_call(self._timeline, self._switched_on) is not None

    def _waits_to_be_told(self) -> bool:
        """A radio that starts in stages gets a nudge after each."""
        sent = self._sent()
        earlier = {each.fact for each in sent if each.cursor < self._nudged}
        return any(each.fact not in earlier for each in sent) and self._is_quiet()

    def _is_quiet(self) -> bool:
        if not (sent := self._sent()):
            return False
        settle_s, first_of_its_form = self._timing.settle_s, {_form(each): each.at.latest for each in reversed(sent)}
        chatters_on = now() >= max(first_of_its_form.values()) + _CHATTER_SETTLINGS * settle_s
        return chatters_on or now() >= last_new_command_at(sent) + settle_s

    def _is_set_up(self) -> bool:
        return bool(self._set_up) and self._first_start <= set(map(_form, self._sent()))
