"""The `power` fixture on a bench that does not hear the radio set up its module."""

from contextlib import suppress
from dataclasses import replace

from bench.checks.condition import Condition, Observation, UntestableError
from bench.radio.network import StartedCall
from bench.radio.panel import legend_of
from bench.radio.power import STILL_RUNS, Power
from drivers.errors import BenchError, NoOperatorError, SilentRadioError
from drivers.gsmr.calls import Call
from drivers.gsmr.network import Plmn
from drivers.network.indirect import IndirectNetworkDriver
from drivers.operator import Confirmation
from drivers.timeline import now
from reports.results.record import OPERATOR
from reports.text import tr

_LOOK_EVERY_S = 0.1
_STARTED_IN_STOP = tr("The radio started again, and showed STOP.")


class ExternalPower(Power):
    _witness: str | None = None  # of the last registration

    @property
    def registered(self) -> Condition:
        """A radio that is seen not to register ends the run before this is asked."""
        seen = tr("It is registered.") if self._witness else tr("This shows only in its joining a call later.")
        return replace(super().registered, witness=self._witness or "network", look=lambda _: Observation(True, seen))

    def cycle(self, network: Plmn, sim: Plmn, into_calls: list[Call], probe_follows: bool) -> list[StartedCall]:
        if into_calls:
            device = self._driver.called
            raise UntestableError(tr("{device} cannot call a radio that is off.", device=device))
        # What it cannot play is refused before the radio is switched off for it.
        self._driver.module_on(sim)
        self._driver.change_to(network)
        if self._state.is_watched:
            self._network.end()  # while the radio can still show that they have ended
        return super().cycle(network, sim, [], probe_follows)

    @property
    def _driver(self) -> IndirectNetworkDriver:
        driver: IndirectNetworkDriver = self._station.driver("network")
        return driver

    def _confirm_that_it_is_off(self) -> None:
        """A radio that kept its power rightly keeps STOP, and a switch does not see behind its own contacts."""
        station = self._station
        if self._state.stopped and not station.panel.reads_anything and not station.power.by_hand:
            question = tr("The bench has switched the radio off. Is its display dark?")
            with suppress(NoOperatorError):
                if not station.context.operator.put(Confirmation("power.is_dark", question)):
                    raise BenchError(STILL_RUNS)

    def _await_registration(self, cursor: int, plmn: Plmn, probe_follows: bool) -> None:
        deadline = self._state.starts_by
        try:
            self._witness, registered = self._watch_the_start(deadline)
        except NoOperatorError:
            self._witness, registered = None, True
            self._timeline.wait_until(deadline)
        if not registered:
            self._station.power.verify()
            if not self._has_kept_stop():
                raise self._not_registered()
            self._witness = None
        self._network.settle()
        self._refuse_a_running_call()
        if not registered:
            self._link.confirm(_STARTED_IN_STOP)
        elif self._witness and self._driver.is_sure:
            self._link.restarted()
        else:
            self._link.restarted_unseen()

    def _has_kept_stop(self) -> bool:
        """STOP may stand where the network's name would. After calls that were ended, no cable explains that."""
        radio, panel = self._state, self._station.panel
        if radio.stopped and not radio.suspect and panel.answers():
            with suppress(NoOperatorError):
                return panel.shows(legend_of(self._station.context.profile.texts.stop)).shown
        return False

    def _refuse_a_running_call(self) -> None:
        """The radio would rightly start into STOP."""
        panel = self._station.panel
        if panel.reads("loudspeaker") and panel.loudspeaker_on():
            self._driver.lose_track()
            device = self._driver.called
            raise BenchError(
                tr(
                    "The radio's loudspeaker is on from its start. {device} may still be making a call: end it.",
                    device=device,
                )
            )

    def _not_registered(self) -> BenchError:
        device = self._driver.called
        cause = tr(
            "The radio did not register. {device} is its network: check that it is on, and its cable to the radio.",
            device=device,
        )
        try:
            self._station.panel.verify()
        except SilentRadioError as silence:  # a radio may not finish its start without a module
            cause += silence.text
        return BenchError(cause)

    def _watch_the_start(self, deadline: float) -> tuple[str, bool]:
        """The witness, and whether the radio registered."""
        panel, text = self._station.panel, self._station.context.profile.texts.registered
        if self._driver.registered is not None:
            return "network", bool(self._timeline.wait(lambda: self._driver.registered, deadline))
        if text is None or not panel.reads("display"):
            question = tr("Wait until the radio has started. Does it show the network GSM-R CZ, and no call?")
            return OPERATOR, self._station.context.operator.put(Confirmation("power.has_started", question))
        while True:
            overdue = now() >= deadline  # a question that the radio missed while it started takes all of timeout_s
            if (shown := panel.answers() and panel.shows(legend_of(text)).shown) or overdue:
                return "panel", shown
            self._timeline.wait_until(now() + _LOOK_EVERY_S)
