"""The manufacturer's fixture, with the operator at its buttons."""

from contextlib import suppress

import attrs
from labgrid import target_factory

from drivers.errors import NoOperatorError
from drivers.network.fixture import Button, FixtureDriver
from drivers.timeline import Moment, now

_NO_CALLS = "Make sure that no call is running on the fixture.", "Ujistěte se, že na přípravku neprobíhá žádné volání."


@target_factory.reg_driver
@attrs.define(eq=False, slots=False)
class OperatorFixtureDriver(FixtureDriver):
    @property
    def description(self) -> str:
        return ""

    @property
    def method(self) -> tuple[str, str]:
        return self._method("the operator", "tiskla obsluha")

    @property
    def untimed(self) -> tuple[str, str]:
        return "a person pressed the button", "tlačítko stiskl člověk"

    def abandon(self) -> None:
        if self._running or not self.state_is_known:
            self._running.clear()
            self.lose_track()  # nobody confirms this, so the next run asks
            self.context.operator.notify(*_NO_CALLS)

    def recover(self) -> None:
        with suppress(NoOperatorError):  # then nobody presses a button either
            self.context.operator.instruct(*_NO_CALLS)

    def _begin(self, button: Button) -> Moment:
        asked = now()
        en, cs = (
            ("Press and keep down", "Stiskněte a držte") if self.behaviour.ends == "release" else ("Press", "Stiskněte")
        )
        self.context.operator.instruct(f"{en} the fixture's button {button}.", f"{cs} na přípravku tlačítko {button}.")
        return Moment(asked, now())

    def _finish(self, button: Button) -> None:
        en, cs = ("Release", "Uvolněte") if self.behaviour.ends == "release" else ("Press again", "Znovu stiskněte")
        self.context.operator.instruct(
            f"{en} the fixture's button {button}, to end its call.",
            f"{cs} na přípravku tlačítko {button}, aby volání skončilo.",
        )
