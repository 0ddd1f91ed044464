"""A programmable power supply, by its profile."""

import math
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Annotated, Any

import attrs
from labgrid import target_factory
from pydantic import AfterValidator, Field

from drivers.base import BenchDriver, ProfileReader, Worker, setting
from drivers.capabilities import AdjustablePower
from drivers.errors import BenchError, SettingError
from drivers.links.visa import VisaInstrument
from drivers.power.channel import Channel
from drivers.power.identification import identify
from drivers.power.profile import SupplyProfile, checked_model, is_own_file, shipped
from drivers.profiles.device import DeviceProfile
from drivers.timeline import now
from reports.text import Text, tr

_Positive = Annotated[float, Field(gt=0, allow_inf_nan=False)]
_OUTPUT_TOLERANCE = 0.15  # what a cab radio has to work with (EIRENE SRS 5.7.15)
_DEAD_UP_TO = 0.1  # of the nominal voltage
_RAMP_S = 3  # also the longest inrush
_RISE_S = 0.3  # an output that is low for longer is being pulled down
_MOST_DIPS = 3  # that are waited for once the radio looks started
_WATCH_EVERY_S = 0.05


@target_factory.reg_driver
@attrs.define(eq=False, slots=False)
class ScpiSupplyDriver(BenchDriver, AdjustablePower):
    bindings = {"instrument": VisaInstrument}  # noqa: RUF012
    instrument: VisaInstrument = attrs.field(init=False, repr=False)
    volts: float = setting(_Positive)
    amps: float = setting(_Positive)
    channel: int | None = setting(Annotated[int, Field(ge=0, le=99)] | None, default=None)
    model: str | None = setting(Annotated[str, AfterValidator(checked_model)] | None, default=None)
    _own_profile: SupplyProfile | None = attrs.field(init=False, repr=False, default=None)

    @property
    def description(self) -> str:
        number = self._output.number if self._output.is_one_of_several else self.channel
        channel = "" if number is None else f", CH{number}"
        amps = f", {self.amps:g} A" if self._output.confirms_amps else ""
        return f"{self._identity} ({self.instrument.address}){channel}, {self.volts:g} V{amps}"

    @property
    def method(self) -> Text | None:
        return Text.verbatim(" ").joined(remarks) if (remarks := list(self._remarks())) else None

    def _remarks(self) -> Iterator[Text]:
        if self._output.is_one_of_several and self.channel is None:
            yield tr(
                "The bench file names no channel of the supply. Channel {number} was used, because it was selected "
                "and set to {volts:g} V already.",
                number=self._output.number,
                volts=self.volts,
            )
        if not self._output.confirms_amps:
            yield tr("The supply cannot confirm its current limit of {amps:g} A.", amps=self.amps)

    def read_profiles(self, read: ProfileReader) -> dict[str, Any]:
        if self.model is None or not is_own_file(self.model):
            return {}
        self._own_profile = read(SupplyProfile, self.model)
        return {"supply_profile": self._own_profile.model_dump(mode="json")}

    def misfit(self, profiles: Sequence[DeviceProfile]) -> Text | None:
        if (highest := profiles[0].supply.max_volts) is None or self.volts <= highest:
            return None
        return tr(
            "volts ({nominal_volts:g}) is above supply.max_volts in the profile ({highest:g})",
            nominal_volts=self.volts,
            highest=highest,
        )

    def on_activate(self) -> None:
        named = self._own_profile or (shipped(self.model) if self.model else None)
        supply = identify(self.instrument, self.timeline, named, self.channel)
        try:
            self._output = Channel(supply, self.channel, self.volts)
        except BaseException:
            supply.release()
            raise
        self._supply, self._identity = supply, supply.identity
        self._switched_on = self._was_adjusted = self._is_starting = False
        self._may_read_live = False  # it was switched off, and no reading has shown that yet
        self._found: tuple[float, float | None] | None = None  # the settings that `examine` changed
        self._set_to = self.volts
        self._steady = False  # the output should be as set
        self._last_good_at = self._dipped_at = -math.inf
        self._lock = threading.RLock()
        self._watch = Worker("supply", self._watch_output, self.timeline)

    def on_deactivate(self) -> None:
        self._watch.stop()
        try:
            if self._switched_on:
                self.off()
            if self._was_adjusted:
                self._set(self.volts)  # for whoever next switches it on by hand
            elif self._found:
                self._restore(*self._found)
        finally:
            self._supply.release()

    def examine(self) -> Text:
        """Try every command but the one that switches on. A live output is only read."""
        output = self._output
        self._refuse_above_maximum(self.volts)
        output.require_in_range(amps=self.amps)
        found = output.volts_setting(), output.amps_setting() if output.confirms_amps else None
        seen = tr("Its output is at {volts:.0f} V.", volts=self.output_volts())
        if output.is_on() is False:
            self._found = self._found or found
            output.switch_off()
            output.set_amps(self.amps)
            output.set_volts(self.volts)
        else:
            seen += tr("The output is on, so no setting was tried.")
            if not output.is_set_to(self.volts):
                seen += tr("A run will set it to {volts:g} V. Make sure that it feeds the radio.", volts=self.volts)
        if not output.measures_amps():
            seen += tr("It does not measure its current, which R10 needs.")
        return seen + method if (method := self.method) else seen

    def _restore(self, volts: float, amps: float | None) -> None:
        """Nothing was switched on, so the supply is left as it was found. If that fails, it is still safe."""
        with suppress(BenchError):
            self._output.set_volts(volts)
            if amps is not None:
                self._output.set_amps(amps)

    def recover(self) -> None:
        self.off()

    @property
    def nominal_volts(self) -> float:
        return self.volts

    def on(self) -> None:
        self._found = None
        self._output.require_in_range(amps=self.amps)
        self._output.set_amps(self.amps)
        self._set(self._set_to)
        is_stale = self._may_read_live and not self.voltage_is_gone()
        self._switched_on, self._may_read_live = True, False
        self._output.switch_on()
        if is_stale:  # the readings have yet to show that it was off
            self.timeline.wait_until(now() + self._supply.profile.reading_age_s)
        self._await_output()

    @contextmanager
    def starting(self) -> Iterator[None]:
        self._is_starting = True
        try:
            yield
            self._await_the_last_dip()
            self._await_output()
        finally:
            self._is_starting = False

    def set_volts(self, volts: float) -> None:
        self._was_adjusted = True
        self._set(volts)
        self._await_output()

    def off(self) -> None:
        self._expect_change()
        self._output.switch_off()
        self._switched_on, self._may_read_live = False, True

    def verify(self) -> None:
        if self._switched_on and self._is_starting:
            self._await_output()
        elif self._switched_on:
            self._judge(self.output_volts())

    def voltage_is_gone(self) -> bool:
        return abs(self.output_volts()) <= _DEAD_UP_TO * self.volts

    def output_volts(self) -> float:
        return self._output.measure_volts()

    def output_amps(self) -> float:
        return self._output.measure_amps()

    def _refuse_above_maximum(self, volts: float) -> None:
        # With no maximum in the profile, nothing above the bench file's own voltage is known to be safe.
        highest = self.context.device.supply.max_volts or self.volts
        if not 0 < volts <= highest:
            raise SettingError(
                tr(
                    "{volts:g} V is beyond the radio's {highest:g} V (supply.max_volts in its profile). "
                    "It was not set.",
                    volts=volts,
                    highest=highest,
                )
            )
        self._output.require_in_range(volts=volts)

    def _set(self, volts: float) -> None:
        self._refuse_above_maximum(volts)
        self._expect_change()
        self._output.set_volts(volts)
        self._set_to = volts

    def _await_the_last_dip(self) -> None:
        """A radio that starts in stages can look started between two inrushes. So after a dip the output must rest."""
        self.timeline.wait(lambda: now() > self._dipped_at + _RAMP_S, now() + _MOST_DIPS * _RAMP_S)

    def _await_output(self) -> None:
        risen_by = now() + _RISE_S + self._supply.profile.reading_age_s

        def is_up() -> bool:
            asked_at, is_as_set = now(), self._is_as_set(self.output_volts())
            if not is_as_set and self._is_starting and asked_at > risen_by:
                self._dipped_at = now()
            return is_as_set

        if self._switched_on and not self.timeline.wait(is_up, now() + _RAMP_S):
            self._judge(self.output_volts())
        self._last_good_at = now()
        self._steady = self._switched_on

    def _expect_change(self) -> None:
        with self._lock:
            self._steady = False

    def _watch_output(self) -> None:
        """A dip restarts the radio, which then lets go of the brake through no fault of its own."""
        time.sleep(_WATCH_EVERY_S)
        with self._lock:
            if not self._steady:
                return
            was_starting = self._is_starting  # at the time of the reading
            volts = self._output.measure_volts(transcribed=False)
            if self._is_as_set(volts):
                self._last_good_at = now()
            elif was_starting and volts < self._set_to and now() < self._last_good_at + _RAMP_S:
                self._dipped_at = now()
                self.timeline.transcribe("supply", "from_device", f"inrush: {volts:g} V".encode())
            else:
                self._judge(volts)

    def _judge(self, volts: float) -> None:
        if not self._is_as_set(volts):
            raise BenchError(
                tr(
                    "The supply gives {volts:g} V instead of {set_to:g} V. Check its output and current limit.",
                    volts=volts,
                    set_to=self._set_to,
                )
            )

    def _is_as_set(self, volts: float) -> bool:
        return abs(volts - self._set_to) <= _OUTPUT_TOLERANCE * self._set_to
