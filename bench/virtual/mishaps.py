"""The things that a faulty virtual radio can do at an event."""

from bench.virtual.radio import Radio

_BRIEF_S = 0.3
_JUST_AFTER_S = 0.1
_A_WHILE_S = 3  # a minute, as the virtual radio's windows go


class Mishaps:
    def __init__(self, radio: Radio) -> None:
        self._radio = radio

    def pulse(self) -> None:
        self._radio.relay.glitch(_JUST_AFTER_S, _BRIEF_S)

    def let_go_after_a_while(self) -> None:
        self._radio.later(_A_WHILE_S, self._radio.let_go)

    def let_go_if_it_stays_out_of_coverage(self) -> None:
        events = self._radio.known.logbook.events
        returns = events.count("coverage-regained")

        def let_go() -> None:
            if events.count("coverage-regained") == returns:
                self._radio.let_go()

        self._radio.later(_A_WHILE_S, let_go)

    def ignore_stop(self) -> None:
        """Until the next restart."""
        self._radio.known.ignores_stop = True

    def brake_late(self) -> None:
        self._radio.known.brakes_late = True

    def hide_stop(self) -> None:
        self._radio.known.hides_stop = True

    def hide_stop_after_a_while(self) -> None:
        self._radio.later(_A_WHILE_S, self.hide_stop)

    def leave_the_call(self) -> None:
        self._radio.send_later("AT+CAHLD")

    def call_499(self) -> None:
        self._radio.send_later("ATD*18*751#499;")

    def mute(self) -> None:
        self._radio.known.muted = True

    def mute_briefly(self) -> None:
        self._set_briefly("muted", True)

    def flash(self, text: str) -> None:
        self._set_briefly("stray_text", text)

    def leave_the_mode(self) -> None:
        self._radio.enter_mode("TRAIN")

    def leave_the_mode_briefly(self) -> None:
        self._set_briefly("mode", "TRAIN")

    def _set_briefly(self, name: str, value: object) -> None:
        known, before = self._radio.known, getattr(self._radio.known, name)
        if value != before:
            setattr(known, name, value)
            self._radio.later(_BRIEF_S, lambda: setattr(known, name, before))
