"""Steps that several procedures share."""

from dataclasses import dataclass

from bench.procedures import (
    EMERGENCY_CALL,
    STOP_BROADCAST,
    Brake,
    Checks,
    Network,
    Panel,
    Radio,
    StartedCall,
    Text,
)


@dataclass(frozen=True)
class Steps:
    radio: Radio
    network: Network
    brake: Brake
    panel: Panel
    check: Checks

    @property
    def has_stop(self) -> bool:
        return self.radio.fitment != "no-stop"

    def join_emergency_call(self) -> StartedCall:
        emergency = self.network.start(EMERGENCY_CALL)
        self.check.requires(emergency.joined.under("5.1.1"))
        return emergency

    def call_ordinary_number(self) -> None:
        self.panel.call_ordinary_number()
        self.check.presumes(self.network.call_from_radio)

    def expect_no_stop(self, when: Text | None = None) -> None:
        self.check.stays(self.brake.released, self.panel.no_stop, when=when)

    def stop_by_button(self, *under: str) -> StartedCall:
        emergency, broadcast = self.network.press_stop_button()
        self.check.requires(emergency.joined.under("5.1.1"))
        self.expect_stop(emergency, broadcast, *under)
        return emergency

    def stop_the_train(self, *under: str) -> StartedCall:
        """299, and 499 once the radio has settled into it."""
        if not self.network.combines_calls:
            return self.stop_by_button(*under)
        emergency = self.join_emergency_call()
        self.panel.await_loudspeaker(emergency)
        self.network.settle()
        self.expect_stop(emergency, self.network.start(STOP_BROADCAST), *under)
        return emergency

    def expect_stop(
        self, emergency: StartedCall, broadcast: StartedCall, *under: str, timed: bool = True, audible: bool = True
    ) -> None:
        """All that 5.1.2 and 5.1.4 demand of a STOP. `under` adds the clauses that this way of raising it tests."""
        brake, panel, check = self.brake, self.panel, self.check
        undisturbed = [emergency.kept, panel.loudspeaker_on] if audible else [emergency.kept]
        undisturbed = [condition.under("5.1.2", "3.1.5") for condition in undisturbed]
        if self.has_stop:
            complete = self.network.stop_complete(emergency, broadcast) if timed else None
            # The display is polled, so it goes first. The brake's edge waits on the timeline.
            check.becomes(panel.shows_stop.under("5.1.2", *under), since=complete)
            check.becomes(brake.applied.under("5.1.2", *under), since=complete)
            lasting = [brake.applied.under("5.1.5"), panel.hides_broadcast(emergency, broadcast).under("5.1.4")]
        else:
            lasting = [brake.released.under("5.4.1"), panel.no_stop.under("5.4.1")]
        if audible:
            panel.await_loudspeaker(emergency)
        check.stays(*lasting, *undisturbed)
