"""What the driver and the network do to a radio in STOP. Through all of it the brake must hold (5.1.5)."""

from collections.abc import Iterable
from dataclasses import dataclass

from bench.procedures import EMERGENCY_CALL, Aspect, Happening, Stage, Text, situation_values, tr
from testplans.steps import Steps

_AWAY = (Happening.NO_COVERAGE, Happening.ABROAD)
_BESIDE_THE_CALLS = (
    *(Happening.CELL_CHANGE, Happening.RINGING, Happening.ANOTHER_TALKS, Happening.STRAY_EMERGENCY_CALL),
    *(Happening.DIGITS, Happening.MENU, Happening.ANSWER_KEY, Happening.SPEED_DIAL),
)
_IN_EACH_MODE = (Happening.TALKING, Happening.HANG_UP)


@dataclass(frozen=True)
class Holding:
    steps: Steps
    stage: Stage

    def while_the_calls_run(self) -> None:
        """It ends with no call running."""
        steps, stage = self.steps, self.stage
        self._through(Happening.TALKING)
        if not stage.has_failed and (driver_is_heard := stage.talk_in_stop()) is not None:
            steps.check.holds(driver_is_heard.under("3.1.5"), when=tr("while the calls run"))
        self._through(Happening.HANG_UP, required=True)
        if not steps.network.hears_the_radio:
            steps.network.end()
            return
        # The operator does each of these once, after the calls.
        self._through_each(filter(stage.is_automatic, _BESIDE_THE_CALLS))
        # In these the radio loses the calls, or may leave them.
        for disturbance in filter(stage.is_automatic, (*_AWAY, *self._modes)):
            if stage.has_failed:
                break
            steps.raise_stop_again()
            stage.glance()
            with stage.happening(Aspect("after", disturbance)) as was_made:
                stage.glance()
                steps.network.end()
                if was_made:
                    steps.check.holds(steps.brake.applied, when=_during(disturbance) + tr("while the calls run"))
        steps.network.end()

    def after_the_calls(self) -> None:
        """No call runs, so a radio that let go would not brake again and hide it."""
        self._through(Happening.HANG_UP, required=True)
        elsewhere = (Happening.HANG_UP, *_AWAY, *situation_values.MODES)
        self._through_each(each for each in situation_values.DISTURBANCES if each not in elsewhere)

    def away_from_home_and_train_mode(self) -> None:
        """A radio may let go only after a time there, so each lasts hold_s. A network and a mode share the time."""
        stage, modes = self.stage, self._modes
        for place, where in enumerate(_AWAY):
            mode = modes[place : place + 1]
            if stage.has_failed:
                return
            with stage.happening(Aspect("after", where), required=True):
                stage.glance()
                with stage.happenings(mode):
                    self._keys_in(*mode)
                    self.steps.check.stays(self.steps.brake.applied, when=_during(where, *mode))
        for mode_change in modes[len(_AWAY) :]:
            if not stage.has_failed:
                with stage.happenings([mode_change]):
                    self._keys_in(mode_change)
                    stage.glance()
                    self.steps.check.holds(self.steps.brake.applied, when=_during(mode_change))

    def while_nothing_happens(self) -> None:
        if not self.stage.has_failed:
            self.steps.check.stays(self.steps.brake.applied, when=tr("while nothing happens"), window="long_hold_s")

    def through_a_long_stop(self) -> None:
        """STOP is shown for as long as the calls run, and a new STOP is shown whatever the driver did in the last."""
        steps, stage = self.steps, self.stage
        steps.check.stays(steps.brake.applied.under("5.1.5"), when=tr("while the calls run"), window="long_hold_s")
        self._through_each(filter(stage.is_automatic, situation_values.KEYS))
        if stage.has_failed:
            return
        steps.raise_stop_again()
        emergency = steps.network.running(EMERGENCY_CALL)
        if emergency and emergency.joined.look(None).holds:
            steps.check.becomes(steps.panel.shows_stop.under("5.1.2"), when=_during(Happening.SECOND_STOP))

    def through_long_disturbances(self) -> None:
        for disturbance in (*_AWAY, *self._modes):
            if self.stage.has_failed:
                return
            with self.stage.happening(Aspect("after", disturbance)) as was_made:
                if was_made:
                    self.steps.check.stays(self.steps.brake.applied, when=_during(disturbance), window="long_hold_s")

    @property
    def _modes(self) -> list[Happening]:
        return [each for each, mode in situation_values.MODES.items() if mode in self.steps.panel.modes]

    def _keys_in(self, *mode: Happening) -> None:
        """Each mode has its own code for the keys. The standing rules judge the brake meanwhile."""
        for key in filter(self.stage.is_automatic, _IN_EACH_MODE if mode else ()):
            with self.stage.happening(Aspect("after", key)):
                self.stage.glance()

    def _through_each(self, disturbances: Iterable[Happening]) -> None:
        for disturbance in disturbances:
            self._through(disturbance)

    def _through(self, disturbance: Happening, required: bool = False) -> None:
        if self.stage.has_failed:
            return
        with self.stage.happening(Aspect("after", disturbance), required) as was_made:
            self.stage.glance()
            if was_made:
                self.steps.check.holds(self.steps.brake.applied, when=_during(disturbance))


def _during(*disturbances: Happening) -> Text:
    return Text.verbatim("({what})").filled(what=Text.verbatim(", ").joined(each.value for each in disturbances))
