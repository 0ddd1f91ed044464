"""A single-output SCPI power supply."""

from typing import Annotated

import attrs
from labgrid import target_factory
from pydantic import Field

from drivers.base import BenchDriver, setting
from drivers.capabilities import PowerCapability
from drivers.errors import BenchError
from drivers.timeline import now
from drivers.visa import ScpiLink, VisaInstrument

_Positive = Annotated[float, Field(gt=0, allow_inf_nan=False)]
_SETTING_TOLERANCE = 0.02
_OUTPUT_TOLERANCE = 0.15  # what a cab radio has to work with (EIRENE SRS 5.7.15)
_RAMP_S = 3


@target_factory.reg_driver
@attrs.define(eq=False, slots=False)
class ScpiSupplyDriver(BenchDriver, PowerCapability):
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

    def on(self) -> None:
        self._link.write(f"VOLT {self.volts:g}")
        self._link.write(f"CURR {self.amps:g}")
        # A supply that refuses the setting keeps its old one, which could destroy the radio.
        if abs((taken := self._link.query_number("VOLT?")) - self.volts) > _SETTING_TOLERANCE * self.volts:
            raise BenchError(
                f"The supply is set to {taken:g} V and does not take {self.volts:g} V. It was not switched on.",
                f"Zdroj je nastaven na {taken:g} V a nepřijímá {self.volts:g} V. Nebyl zapnut.",
            )
        self._switched_on = True
        self._link.write("OUTP ON")
        if not self.timeline.wait(lambda: self._is_nominal(self._output_volts()), now() + _RAMP_S):
            self.verify()

    def off(self) -> None:
        self._link.write("OUTP OFF")
        if self._link.query("OUTP?").upper() not in ("0", "+0", "OFF"):
            raise BenchError("The supply does not switch its output off.", "Zdroj nevypíná svůj výstup.")
        self._switched_on = False

    def verify(self) -> None:
        if self._switched_on and not self._is_nominal(volts := self._output_volts()):
            raise BenchError(
                f"The supply gives {volts:g} V instead of {self.volts:g} V. Check its output and current limit.",
                f"Zdroj dává {volts:g} V místo {self.volts:g} V. Zkontrolujte jeho výstup a proudové omezení.",
            )

    def _output_volts(self) -> float:
        return self._link.query_number("MEAS:VOLT?")

    def _is_nominal(self, volts: float) -> bool:
        return abs(volts - self.volts) <= _OUTPUT_TOLERANCE * self.volts
