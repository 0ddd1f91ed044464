"""The `panel` fixture: the display, the loudspeaker, the mode and the keys."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial

from bench.checks.condition import Condition, Observation, UntestableError
from bench.checks.recorder import Recorder
from bench.radio import conditions
from bench.radio.events import DriverBegan, DriverFinished, ModeAsked, ModeEntered, PanelRead
from bench.radio.network import Network, StartedCall
from bench.radio.rules.model import ARMED_MODES
from bench.radio.words import display_read, names_the_broadcast, says_stop
from drivers.base import Context
from drivers.capabilities import Legend, PanelCapability, Reading
from drivers.errors import NoOperatorError, SilentRadioError
from drivers.gsmr.calls import STOP_BROADCAST
from drivers.gsmr.facts import Joined
from drivers.panel.operator import MODE_NAMES
from drivers.profiles.radio import Mode, plain
from drivers.timeline import Moment, now
from reports.results.record import OPERATOR, CheckVerdict, RadioIdentity
from reports.text import Text, tr

_VIRTUAL_SERIAL = "STOPBENCH-VIRTUAL"


class WrongModeError(UntestableError):
    """The radio did not enter the mode that a procedure needs."""


def legend_of(text: str) -> Legend:
    return Legend(text, lambda display: plain(text) in plain(display))


def yes_or_no(holds: bool) -> Observation:
    """What the operator answered."""
    return Observation(holds, tr("The operator confirmed it.") if holds else tr("The operator answered no."))


class Panel:
    def __init__(self, driver: PanelCapability, context: Context, network: Network, ledger: Recorder) -> None:
        self._driver, self._profile, self._network, self._recorder = driver, context.profile, network, ledger
        self._timeline, self._state = context.timeline, network.state
        self._heard: StartedCall | None = None
        self.refusals = 0  # of keys and modes, where the radio was free to refuse

    @property
    def identified(self) -> Condition:
        def look(_since: int | None) -> Observation:
            identity = self._driver.identity()
            serial, software = identity.serial.strip(), identity.software.strip()
            if not serial or not software:
                raise UntestableError(tr("The radio gave an empty one."))
            self._recorder.write(RadioIdentity(serial=serial, software=software, simulated=serial == _VIRTUAL_SERIAL))
            return Observation(True, Text.verbatim(f"{serial}, {software}"))

        expected = tr("Serial number and software version are recorded")
        return Condition("identity", expected, self._witness("identity"), look)

    @property
    def shows_stop(self) -> Condition:
        label = self._profile.texts.stop
        return self._on_the_display(conditions.stop_shown(label), legend_of(label))

    @property
    def no_stop(self) -> Condition:
        texts = self._profile.texts
        in_any_form = Legend(texts.stop, lambda display: says_stop(display, texts))
        return self._on_the_display(conditions.stop_not_shown(texts.stop), in_any_form)

    @property
    def shows_other_call(self) -> Condition:
        name, label = "other_call_shown", self._profile.texts.other_call
        return self._on_the_display(conditions.on_the_display(name, label, True, topic=name), legend_of(label))

    def hides_broadcast(self, emergency: StartedCall, broadcast: StartedCall) -> Condition:
        """A 499 that came before the join was an ordinary broadcast until then, and the radio was free to show it."""
        joined = emergency.first(Joined)
        came_second = joined is not None and joined.earliest < broadcast.began.earliest
        reading = self._timeline.last(PanelRead, before=broadcast.cursor)
        before = reading.fact.display or "" if reading else ""
        legend = Legend(STOP_BROADCAST.number, lambda display: names_the_broadcast(display, before))
        since = broadcast.cursor if came_second else None
        return self._on_the_display(conditions.broadcast_hidden(legend.label), legend, since)

    def display(self, name: str, legend: Legend, shown: bool) -> Condition:
        """Any other text is on the display, or is not."""
        return self._on_the_display(conditions.on_the_display(name, legend.label, shown), legend)

    @property
    def loudspeaker_on(self) -> Condition:
        def look(_since: int | None) -> Observation:
            on = self._driver.loudspeaker_on()
            return Observation(on, tr("It was on.") if on else tr("The loudspeaker was off."))

        return replace(conditions.LOUDSPEAKER_ON, witness=self._witness("loudspeaker"), look=look)

    def await_loudspeaker(self, emergency: StartedCall) -> None:
        """Give the radio its time to put a call through that it has just joined. Nothing is judged."""
        joined, timing = emergency.first(Joined), self._profile.timing
        if joined and self._driver.reads("loudspeaker") and self._heard is not emergency:
            self._heard = emergency
            self._timeline.wait(self._driver.loudspeaker_on, joined.latest + timing.response_s)

    def in_mode(self, mode: Mode) -> Condition:
        driver = self._driver

        def look(_since: int | None) -> Observation:
            if driver.is_in_mode(mode):
                return Observation(True, conditions.mode_read(mode))
            readable = (each for each in MODE_NAMES if each != mode and driver.reads_mode(each))
            if other := next(filter(driver.is_in_mode, readable), None):
                return Observation(False, conditions.mode_read(other))
            return Observation(False, tr("It was in another mode."))

        witness = self._witness("mode") if driver.reads_mode(mode) else OPERATOR
        return replace(conditions.mode_kept(mode), witness=witness, look=look)

    @property
    def modes(self) -> list[Mode]:
        """The modes that this radio has besides train mode."""
        return [mode for mode in MODE_NAMES if mode != "train" and mode not in self._profile.absent_modes]

    def try_mode(self, mode: Mode) -> bool:
        """False if the radio refuses."""
        self._state.mode = None
        self._timeline.post(ModeAsked(mode), Moment.now())
        if entered := self._driver.set_mode(mode):
            self._is_in(mode)
        return entered

    def enter(self, mode: Mode) -> None:
        """The procedure ends here if the radio has no such mode, or refuses it."""
        self.require_mode(mode)
        if self._state.mode == mode:
            return
        if mode in ARMED_MODES and not self._state.is_abroad:
            self._network.let_stop_be_forgotten()
        if not self._insist_on(mode):
            name = MODE_NAMES[mode]
            raise WrongModeError(tr("The radio did not enter {name}.", name=name))
        timing = self._profile.timing
        self._timeline.wait_until(now() + (timing.follow_up_s if self._driver.reads_mode(mode) else timing.settle_s))

    def require_mode(self, mode: Mode) -> None:
        if mode in self._profile.absent_modes:
            absent = tr("The radio profile says that this radio has no such mode.")
            raise UntestableError(absent, CheckVerdict.NOT_APPLICABLE)

    def dial(self, number: str) -> bool:
        """False if the radio refuses, as it is free to: what counts is what it sends to the module."""
        with self.driver_acts(tr("the dialling of {number}", number=number), dialled=number):
            return self._driver.dial(number)

    def call_ordinary_number(self) -> None:
        self.dial(self._profile.ordinary_number)

    def press_hang_up(self) -> None:
        self.press(self._driver.press_hang_up, self._driver.keys.hang_up)

    @property
    def speed_dial_keys(self) -> tuple[str | None, ...]:
        """A single None where the profile does not list them, and the operator presses all."""
        keys = self._driver.keys.speed_dial
        return (None,) if keys is None else keys

    def press_speed_dial(self, key: str | None) -> None:
        self.press(partial(self._driver.press_speed_dial, key), key)

    def press(self, press: Callable[[], bool], key: str | None) -> None:
        """A radio may refuse a key during 299 or STOP. At other times a refusal is a slip in the profile."""
        with self.driver_acts(tr("the key {key}", key=key) if key else tr("a key")):
            if press():
                return
        if not (self._network.emergency_call_runs or self._state.stopped):
            raise UntestableError(tr("The radio refused the key {key}. Check its name in the radio profile.", key=key))
        self.note_a_refusal(tr("The key {key} is pressed", key=key))

    def note_a_refusal(self, expected: Text) -> None:
        self.refusals += 1
        refused = Observation(False, tr("The radio refused it, as it may during 299 and STOP."))
        self._recorder.check("key_refused", CheckVerdict.NOT_APPLICABLE, expected, refused)

    # The rest serves the bench, and no procedure needs it.

    @contextmanager
    def driver_acts(self, what: Text, dialled: str | None = None) -> Iterator[None]:
        """Tells the standing rules that meanwhile the driver may mute a call, leave it or change the mode."""
        self._timeline.post(DriverBegan(what, dialled), Moment.now())
        try:
            yield
        finally:
            self._timeline.post(DriverFinished(), Moment.now())

    def is_still_in(self, mode: Mode) -> bool:
        """After a refused change."""
        if is_in := self._driver.is_in_mode(mode):
            self._is_in(mode)
        return is_in

    def restarted(self, first: bool, mode_before: Mode | None) -> None:
        """Bring the radio to train mode: some start in the mode that they were left in."""
        if self._reads_train_mode():
            self._is_in("train")
        elif self._driver.sets_mode("train"):
            self._insist_on("train")
        elif mode_before == "train" and not self._driver.reads("mode"):  # the operator need not be asked again
            self._is_in("train")
        try:
            self.enter("train")
        except NoOperatorError:
            if not first:
                raise
            self._is_in("train")  # nobody can tell, and it is the mode in which a radio normally starts

    def _reads_train_mode(self) -> bool:
        try:
            return self._driver.reads("mode") and self._driver.is_in_mode("train")
        except SilentRadioError:
            if not self._state.may_be_starting:
                raise
            return False

    def _insist_on(self, mode: Mode) -> bool:
        """A radio that is still starting may refuse its keys, or fall silent. An operator is asked only once."""
        while self._driver.sets_mode(mode) and not self._network.radio_is_ready() and self._state.may_be_starting:
            with suppress(SilentRadioError):
                if self.try_mode(mode):
                    return True
            self._timeline.wait_until(now() + self._profile.timing.follow_up_s)
        return self.try_mode(mode)

    def _is_in(self, mode: Mode) -> None:
        self._state.mode = mode
        self._timeline.post(ModeEntered(mode), Moment.now())

    def _witness(self, reading: Reading) -> str:
        return "panel" if self._driver.reads(reading) else OPERATOR

    def _on_the_display(self, expecting: Condition, legend: Legend, since: int | None = None) -> Condition:
        shown = not expecting.forbids

        def look(window: int | None) -> Observation:
            # What must be shown must be there now; what must not be shown must not have been there at all.
            sighting = self._driver.shows(legend, None if shown else window if since is None else since)
            if sighting.display is not None:
                seen = display_read(sighting.display)
            else:
                seen = tr("It was shown.") if sighting.shown else tr("It was not shown.")
            return Observation(sighting.shown == shown, seen)

        return replace(expecting, witness=self._witness("display"), look=look)
