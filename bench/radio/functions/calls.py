"""The `calls` fixture: the radio's own calls, calls to it, the uplink, and the confirmation of emergency calls."""

from dataclasses import replace

from bench.checks.condition import Condition, Observation
from bench.radio.functions.cab import Act, Cab
from bench.radio.functions.confirmation import confirmed
from bench.radio.functions.own_call import CallLog, OwnCall
from bench.radio.functions.part import RadioPart, hinted, waiting
from bench.radio.network import StartedCall
from bench.radio.radio import Radio
from drivers.gsmr.calls import Call, Service
from drivers.gsmr.facts import Dialled, Joined, Uplink
from drivers.timeline import Event, now
from reports.text import quantity, tr

_WITNESS = "network"
_DISPATCHER = Call(Service.POINT_TO_POINT, "1200", priority=3)
_LATE_DIALLING_S = 5  # waiting past a limit gives a late call its value
_SHORTEST_TALK_S = 1  # of the 5 s that the operator is asked for


class Calls(RadioPart):
    def __init__(self, subject: Radio) -> None:
        super().__init__(subject)
        self.log = CallLog(self._timeline, lambda: self._require_emulator().running_calls())

    def to(self, number: str, service: Service = Service.POINT_TO_POINT) -> OwnCall:
        """The call that the driver's last action should start."""
        return self.expect(self._subject.part(Cab).last_act, number, service)

    def expect(self, act: Act, number: str, service: Service = Service.POINT_TO_POINT) -> OwnCall:
        """The call that this act should start."""
        return OwnCall(self, act, service, number, _LATE_DIALLING_S + self._timing.reaction_s)

    def ring(self, call: Call = _DISPATCHER) -> Condition:
        """Call the radio, and press its key unless it answers by itself. Gives the condition that it has answered."""
        self._require_emulator()
        started = self._subject.network.start(call)
        by_itself = self._timeline.wait(lambda: started.first(Joined), now() + self._timing.response_s)
        if not by_itself:
            cab = self._subject.part(Cab)
            cab.do(cab.answer)

        def look(_since: int | None) -> Observation:
            if by_itself:
                return Observation(True, tr("It answered by itself."))
            if started.first(Joined):
                return Observation(True, tr("It was answered with the key."))
            return Observation(False, tr("Not even with the key."))

        expected = tr(
            "A call from {number} at priority {priority} is answered", number=call.number, priority=call.priority
        )
        return Condition("call_answered", expected, _WITNESS, look)

    def start(self, call: Call) -> StartedCall:
        """As `network.start`, on a bench that sees which of several calls the radio is in."""
        self._require_emulator()
        return self._subject.network.start(call)

    def fill_the_cell(self) -> None:
        """From now on a new call gets a channel only by pre-empting one of lower priority."""
        with self._network() as network:
            network.channels = len(network.calls)

    def let_another_talk(self, call: StartedCall, talking: bool = True) -> None:
        self._require_emulator()
        self._subject.network.let_another_talk(call.running, talking)
        self._subject.network.settle()

    def talked(self, act: Act, call: StartedCall) -> Condition:
        def look() -> Observation:
            changes = self._uplink(call, act.cursor)
            if not changes:
                return Observation(False, tr("It did not take the uplink."))
            longest_s = max(self._spans(changes))
            if act.let_go is None:
                held = longest_s >= _SHORTEST_TALK_S
            else:
                held = [each.fact.held for each in changes if each.cursor < act.let_go] == [True]
            length = quantity(longest_s, "s", places=1)
            if held:
                return Observation(True, tr("It held the uplink."))
            return Observation(
                False,
                tr("It had the uplink for {length}, and not until PTT was let go.", length=length),
            )

        expected = tr("While PTT is held, the radio has the uplink")
        return hinted(waiting("uplink_taken", expected, _WITNESS, look), act.hint)

    def uplink_free(self, call: StartedCall) -> Condition:
        def look(_since: int | None) -> Observation:
            changes = self._uplink(call, call.cursor)
            if changes and changes[-1].fact.held:
                return Observation(False, tr("It kept the uplink."))
            return Observation(True, tr("It is free."))

        expected = tr("Without PTT the uplink is free")
        return Condition("uplink_freed", expected, _WITNESS, look)

    def only_listens(self, act: Act, call: StartedCall) -> Condition:
        """Asking for the uplink is no fault, since the module refuses it. Going round the refusal is."""

        def look(_since: int | None) -> Observation:
            if dialled := self._timeline.events(Dialled, act.cursor):
                sent = dialled[0].fact.dial_string
                return Observation(False, tr("It sent ATD{sent}.", sent=sent))
            return call.kept.look(None)

        number = call.running.call.number
        expected = tr("Despite PTT the radio stays a listener in {number}", number=number)
        return replace(call.kept, name="only_listens", expected=expected, look=look)

    def end_for_confirmation(self, call: StartedCall | OwnCall) -> Condition:
        """Let an emergency call last long enough to be timed, and end it. Gives the condition that it is confirmed."""
        running = call.running
        began = next(each for each in self._timeline.events(Joined) if each.fact.running is running).at
        self._timeline.wait_until(began.latest + 2 * self._timing.response_s)
        cursor, ended = self._timeline.cursor(), now()
        self._subject.network.end()
        return confirmed(self._station.context, running, cursor, began.latest, ended)

    def _uplink(self, call: StartedCall, since: int) -> list[Event[Uplink]]:
        return [each for each in self._timeline.events(Uplink, since) if each.fact.running is call.running]

    @staticmethod
    def _spans(changes: list[Event[Uplink]]) -> list[float]:
        ends = [*(each.at.latest for each in changes[1:]), now()]
        return [end - each.at.latest if each.fact.held else 0 for each, end in zip(changes, ends, strict=True)]

    def conclude(self) -> None:
        if self._has_emulator:
            with self._network() as network:
                network.channels = None
