"""What the module says unasked. It follows from how the state has changed since the last look."""

from collections.abc import Iterator

from drivers.gsmr.calls import RunningCall, Service
from drivers.gsmr.commands import group_calls, registration, supplementary, voice_calls
from drivers.gsmr.results import Result
from drivers.gsmr.state import ModuleState

_INDICATIONS = {
    "+CANCHEV": group_calls.notification_channel,
    "+CAULEV": group_calls.uplink_status,
    "+CACSP": group_calls.call_attributes,
}


class Reporter:
    def __init__(self, state: ModuleState) -> None:
        self._state = state
        self._registration = state.attached, state.plmn
        self._indications = {name: status(state) for name, status in _INDICATIONS.items()}
        self._rings: dict[RunningCall, tuple[int, float]] = {}  # how many so far, and when the next is due

    def due(self) -> Iterator[str | Result]:
        yield from self._network_answers()
        yield from self._ended_calls()
        yield from self._registration_changes()
        yield from self._group_call_changes()
        yield from self._ringing()

    def _network_answers(self) -> list[str | Result]:
        state = self._state
        supplementary.tell_forced_deregistrations(state)
        answers, state.pending = state.pending, []
        return answers

    def _ended_calls(self) -> Iterator[Result]:
        state = self._state
        if state.plmn is None:
            for running in [each for each in state.network.calls if not each.call.is_group]:
                state.network.end(running)
        audible = set(state.audible_calls())
        state.background &= audible
        state.announced &= audible
        if state.active is not None and state.active not in audible:
            state.release_cause = "pre-emption" if state.active.pre_empted else "normal call clearing"
            state.push_to_talk(0)
            state.active = None
            yield Result.NO_CARRIER

    def _registration_changes(self) -> Iterator[str]:
        state = self._state
        before, self._registration = self._registration, (state.attached, state.plmn)
        if before == self._registration or not state.settings["+CREG"]:
            return
        if before[1] is not None and state.plmn is not None:
            yield f"+CREG: {registration.SEARCHING}"  # else one roaming network would look like the last
        yield f"+CREG: {registration.tell_registration(state)}"

    def _group_call_changes(self) -> Iterator[str]:
        state = self._state
        if state.ptt_mode == group_calls.PTT_TIMED and state.now >= state.ptt_expires:
            state.push_to_talk(0)
            yield "+CAPTT: 0"
        for name, status_of in _INDICATIONS.items():
            status = status_of(state)
            changed, self._indications[name] = status != self._indications[name], status
            if changed and status is not None and state.settings[name]:
                yield f"{name}: {status}"

    def _ringing(self) -> Iterator[str | Result]:
        state = self._state
        self._rings = {running: self._rings.get(running, (0, state.now)) for running in state.ringing_calls()}
        for running, (count, due) in list(self._rings.items()):
            if state.now < due:
                continue
            self._rings[running] = count + 1, state.now + state.dialect.ring_s
            if running.call.is_group:
                yield self._group_ring(running)
            else:
                yield from self._voice_ring(running, count + 1)

    def _group_ring(self, running: RunningCall) -> str | Result:
        state, call = self._state, running.call
        if not state.settings["+CRC"]:
            return Result.RING
        if not state.settings["Q"]:
            state.announce(running)
        kind = "VGC" if call.service is Service.GROUP else "VBC"
        quoted = state.dialect.group_id
        return f"+CRING: {kind} {quoted(call.area)},{quoted(call.number)},{group_calls.flag_and_priority(call)}"

    def _voice_ring(self, running: RunningCall, count: int) -> Iterator[str | Result]:
        state, call = self._state, running.call
        caller = voice_calls.number_and_type(call)
        if state.active is not None:
            if state.settings["+CCWA"]:
                yield f"+CCWA: {caller},1" + ("" if call.priority is None else f",,0,,,{call.priority}")
            return
        priority = "" if call.priority is None else f",{call.priority}"
        yield f"+CRING: VOICE{priority}" if state.settings["+CRC"] else Result.RING
        if state.settings["+CLIP"]:
            yield f"+CLIP: {caller}"
        if 0 < state.settings["S0"] <= count:
            state.join(running)
