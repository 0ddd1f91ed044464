"""A single-output SCPI power supply."""

from typing import Annotated

import attrs
from labgrid import target_factory
from pydantic import Field

from drivers.base import BenchDriver, setting
from drivers.capabilities import AdjustablePower
from drivers.errors import BenchError, SettingError
from drivers.timeline import now
from drivers.visa import ScpiLink, VisaInstrument

_Positive = Annotated[float, Field(gt=0, allow_inf_nan=False)]
_SETTING_TOLERANCE = 0.02
_OUTPUT_TOLERANCE = 0.15  # what a cab radio has to work with (EIRENE SRS 5.7.15)
_RAMP_S = 3


@target_factory.reg_driver
@attrs.define(eq=False, slots=False)
class ScpiSupplyDriver(BenchDriver, AdjustablePower):
    bindings = {"instrument": VisaInstrument}  # noqa: RUF012
    instrument: VisaInstrument = attrs.field(init=False, repr=False)
    volts: float = setting(_Positive)
    amps: float = setting(_Positive)

    @property
    def description(self) -> str:
        return f"{self._identity} ({self.instrument.address}), {self.volts:g} V, {self.amps:g} A"

    def on_activate(self) -> None:
        self._link = ScpiLink("supply", self.instrument, self.timeline)
        self._switched_on = False
        try:
            self._identity = self._link.query("*IDN?")  # opening a socket that nobody serves can succeed
        except BenchError:
            self._link.close()
            raise

    def on_deactivate(self) -> None:
        try:
            if self._switched_on:
                self.off()
        finally:
            self._link.close()

    @property
    def nominal_volts(self) -> float:
        return self.volts

    def on(self) -> None:
        self._link.write(f"CURR {self.amps:g}")
        self._set(self.volts)
        self._switched_on = True
        self._link.write("OUTP ON")
        self._await_output()

    def set_volts(self, volts: float) -> None:
        self._set(volts)
        self._await_output()

    def off(self) -> None:
        self._link.write("OUTP OFF")
        if self._link.query("OUTP?").upper() not in ("0", "+0", "OFF"):
            raise BenchError("The supply does not switch its output off.", "Zdroj nevypíná svůj výstup.")
        self._switched_on = False

    def verify(self) -> None:
        if self._switched_on and not self._is_as_set(volts := self.output_volts()):
            raise BenchError(
                f"The supply gives {volts:g} V instead of {self._set_to:g} V. Check its output and current limit.",
                f"Zdroj dává {volts:g} V místo {self._set_to:g} V. Zkontrolujte jeho výstup a proudové omezení.",
            )

    def output_volts(self) -> float:
        return self._link.query_number("MEAS:VOLT?")

    def output_amps(self) -> float:
        return self._link.query_number("MEAS:CURR?")

    def _set(self, volts: float) -> None:
        # With no maximum in the profile, nothing above the bench file's own voltage is known to be safe.
        highest = self.context.device.supply.max_volts or self.volts
        if not 0 < volts <= highest:
            raise SettingError(
                f"{volts:g} V is beyond the radio's {highest:g} V (supply.max_volts in its profile). It was not set.",
                f"{volts:g} V je mimo mez radiostanice {highest:g} V (supply.max_volts v profilu). Nebylo nastaveno.",
            )
        self._link.write(f"VOLT {volts:g}")
        # A supply that refuses the setting keeps its old one, which could destroy the radio.
        if abs((taken := self._link.query_number("VOLT?")) - volts) > _SETTING_TOLERANCE * volts:
            raise BenchError(
                f"The supply is set to {taken:g} V and does not take {volts:g} V.",
                f"Zdroj je nastaven na {taken:g} V a nepřijímá {volts:g} V.",
            )
        self._set_to = volts

    def _await_output(self) -> None:
        if self._switched_on and not self.timeline.wait(lambda: self._is_as_set(self.output_volts()), now() + _RAMP_S):
            self.verify()

    def _is_as_set(self, volts: float) -> bool:
        return abs(volts - self._set_to) <= _OUTPUT_TOLERANCE * self._set_to
