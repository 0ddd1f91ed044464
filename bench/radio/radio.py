"""The `radio` fixture: brings the radio to a procedure's starting state, and tidies up after the procedure."""

from typing import NoReturn

from bench.checks.condition import UnfitError, UntestableError
from bench.checks.judge import unmet
from bench.checks.recorder import Recorder
from bench.checks.subject import Subject
from bench.radio.brake import Brake
from bench.radio.checks import Checks
from bench.radio.external_network import ExternalNetwork
from bench.radio.external_power import ExternalPower
from bench.radio.judge import RadioJudge
from bench.radio.link_proof import LinkProof
from bench.radio.network import Network
from bench.radio.news import TimelineNews
from bench.radio.panel import Panel
from bench.radio.panel_watch import READ_EVERY_S, PanelWatch
from bench.radio.power import Power
from bench.radio.probe import Probe
from bench.radio.rules.note import rules_note
from bench.radio.state import RadioState
from bench.radio.timing_diagram import Tracer
from bench.station import Station
from drivers.gsmr.network import GSMR_CZ, Plmn
from drivers.operator import Notice
from drivers.profiles.radio import Mode
from reports.results.record import Check, CheckVerdict, Fitment, Trace
from reports.text import tr


class Radio(Subject):
    """A procedure uses `fitment`, `stopped`, `mode`, `prepare` and `does_not_apply`. The rest serves the bench."""

    capabilities = ("network", "brake", "panel", "power")

    def __init__(self, station: Station, ledger: Recorder) -> None:
        super().__init__(station, ledger)
        context, is_emulated = station.context, station.network.hears_the_radio
        self.state, self._link = RadioState(), LinkProof(ledger, context.timeline)
        if is_emulated:
            self.network = Network(station.network, context, self._link, self.state)
        else:
            self.network = ExternalNetwork(station, ledger, self._link, self.state)
        self.brake = Brake(station.brake, context, ledger.fitment)
        self.panel = Panel(station.panel, context, self.network, ledger)
        watch = PanelWatch(station.panel, context, self.state)
        self.judge = RadioJudge(context, ledger, self._link, self.network, station.power, self.brake.contact, watch)
        self.check = Checks(context, ledger, self._link, self.network, station.power, self.judge)
        self.power = (Power if is_emulated else ExternalPower)(
            station, ledger, self._link, self.network, self.brake, self.panel, self.check
        )
        self.narrows = True  # after a failure in a varied situation, seek the cause by further trials
        self._probe = Probe(context, self._link, self.network, self.panel, self.check)
        self._tracer = Tracer(station, ledger, self.judge)
        self.power.before_switching_off = self._take_a_last_look
        self.power.after_a_restart = self._probe.await_a_slow_radio
        ledger.on_failure.append(self.state.doubt)
        ledger.news_sources.append(TimelineNews(ledger, context.timeline).take)
        context.timeline.patrol(watch.read, READ_EVERY_S)

    @property
    def fitment(self) -> Fitment:
        return self.recorder.fitment

    @property
    def stopped(self) -> bool:
        """An earlier procedure left STOP in force, and nothing has failed since."""
        return self.state.is_watched and self.state.stopped

    @property
    def mode(self) -> Mode | None:
        """As the bench last left it. None if the radio refused a change, or made one itself."""
        return self.state.mode

    def prepare(
        self, *, network: Plmn = GSMR_CZ, mode: Mode = "train", sim: Plmn = GSMR_CZ, probe: bool = True
    ) -> None:
        """Leave the radio idle and released. It is restarted only if it has to be.

        After a start it gets one call 299, to show that it is ready. A procedure that begins with that call itself
        can do without the `probe`.
        """
        self.panel.require_mode(mode)
        self.guard()
        state, probes = self.state, probe and self.network.hears_the_radio
        if not state.is_watched or state.stopped or sim != state.sim:
            self._restart_to_idle(network if self._probe.can_call_in(network) else GSMR_CZ, sim, probes)
        # Calls end first: a radio that leaves an inhibiting mode or network while they run will rightly brake.
        self.network.end()
        self.network.move_to()
        if probes:
            self._probe.require_readiness()
        if state.suspect and self.judge.brake_is_applied():  # the procedure's own calls must not be blamed for it
            self.check.holds(self.brake.released.under("3.1.4"), when=tr("before the procedure begins"))
            raise unmet(self.brake.released)
        self.network.change_to(network)
        self.panel.enter(mode)
        self.judge.link_watch.start_afresh()

    def does_not_apply(self) -> NoReturn:
        raise UntestableError(tr("This does not apply to the fitment."), CheckVerdict.NOT_APPLICABLE)

    def guard(self) -> bool:
        """Judge the standing rules up to now. False if the radio broke one."""
        return self.judge.uphold_the_rules(at_the_end=True)

    def prove_the_link(self) -> None:
        """Get the proofs that recorded checks still need: by a call if that will do, else by a restart."""
        if self._link.wanted and self.state.is_watched and self.network.hears_the_radio:
            self._probe.call(must_join=not self.state.stopped)
            self.guard()
        if self._link.wanted:
            self._restart_to_idle()
        if self._link.wanted:
            self._probe.call()
            self.guard()

    def diagrams(self, checks: list[Check], began: float, ended: float) -> list[Trace]:
        return self._tracer.traces(checks, began, ended) if "network" in self.in_use else []

    def begin_attempt(self) -> None:
        super().begin_attempt()
        self._probe.begin_attempt()
        self.judge.begin_attempt()

    def conclude(self) -> None:
        """Judge the aftermath, and get the proofs that cannot wait."""
        super().conclude()
        if self.in_use.isdisjoint(self.capabilities):
            return
        self.judge.catch_up()
        if self.state.started and not self.state.stopped:
            self.network.end()
            self.guard()
            if self._probe.is_due:
                self._probe.call()
        self.guard()
        self.judge.sum_up()
        # A failure is proved at once. A pass can wait for the call or the restart that the next procedure makes anyway.
        if self.state.suspect:
            self.prove_the_link()
        self.station.power.verify()
        self.station.context.timeline.raise_if_failed()
        self.judge.link_watch.doubt_the_cable()

    def after_the_last_procedure(self) -> None:
        self.prove_the_link()
        self.guard()
        if self.state.sim is not None:
            self.recorder.write(rules_note(self.station, self.fitment))
        super().after_the_last_procedure()

    @property
    def proofs_to_come(self) -> frozenset[str]:
        return self._link.wanted | self.network.doubts.proofs_to_come

    def leave(self) -> None:
        """A radio left in shunting or TRS mode would ignore STOP."""
        super().leave()
        started = self.state.started
        self.state.switched_off()  # nothing is watched from here on
        if started and self.state.mode != "train":
            reminder = tr("Make sure that the radio is back in GSM-R train mode.")
            self.station.context.operator.put(Notice("radio.back_in_train_mode", reminder))
            if self.station.panel.reads_mode("train") and self.station.panel.sets_mode("train"):
                self.network.end()
                self.network.let_stop_be_forgotten()
                self.panel.try_mode("train")

    def _take_a_last_look(self) -> None:
        self.guard()
        if self.state.started and self.network.hears_the_radio and self._link.wants_live_radio:
            self._probe.call()
            self.guard()

    def _restart_to_idle(self, network: Plmn = GSMR_CZ, sim: Plmn = GSMR_CZ, probe_follows: bool = False) -> None:
        self.power.cycle(network, sim, [], probe_follows)
        registered = self.power.registered.under("3.1.3")
        if self.network.hears_the_radio and not self.station.network.registered:
            self.check.holds(registered)
            raise UnfitError
        self.guard()
        if self.state.suspect and self.judge.looks_stopped():
            raise UnfitError
