"""The operator as the power switch."""

import attrs
from labgrid import target_factory

from drivers.base import BenchDriver
from drivers.capabilities import PowerCapability


@target_factory.reg_driver
@attrs.define(eq=False, slots=False)
class OperatorPowerDriver(BenchDriver, PowerCapability):
    @property
    def description(self) -> str:
        return ""

    def on(self) -> None:
        self.context.operator.instruct("Switch the radio on.", "Zapněte radiostanici.")

    def off(self) -> None:
        self.context.operator.instruct(
            "Switch the radio off, and wait until its display is dark.",
            "Vypněte radiostanici a počkejte, až zhasne displej.",
        )

    def verify(self) -> None:
        """A switch has nothing to read back."""
