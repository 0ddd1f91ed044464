"""What the terminal says in its calls (4.3, 6.1.7)."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import Literal

from bench.judging.condition import Condition, Observation, SpoiltError, UntestableError
from bench.judging.terminal.acoustics import FRAME_S, Heard
from bench.judging.terminal.connection import Connection, witnessed
from bench.judging.terminal.evidence import Evidence
from bench.judging.terminal.findings import EXCHANGE, around, seconds, terminal_setting, timed
from drivers.exchange.capability import TerminalCall
from drivers.exchange.sound import Sound, Span, assemble
from drivers.timeline import Moment, now
from reports.record import OPERATOR, Limit
from reports.text import Text

Wording = Literal["stop", "test"]

_ONSET_S, _BEEP_S = 4, 1
_LISTEN_EVERY_S = 0.3
_AFTER_THE_BEEP_S = 0.2
_STREAM_CEASED_S = 1.5
_LONGEST_LOSS_S, _MOST_LOST = 0.065, 0.05
_NEAR_S = 0.04
_PHRASES = {
    "stop": "Pozor, pozor! Všechny vlaky na příjmu: stop, stop!",
    "test": "Probíhá zkouška systému, na toto hlášení nereagujte!",
}
_NAMES = {
    "stop": Text("the stop announcement", "výzva k zastavení"),
    "test": Text("the test announcement", "zkušební hlášení"),
}
_NO_SPEECH = Text("No speech came.", "Nezazněla žádná řeč.")


class Audio:
    """The sound of a connection's 299. It is listened to as far as each condition needs."""

    def __init__(self, connection: Connection, evidence: Evidence) -> None:
        self._connection, self._evidence, self._exchange = connection, evidence, connection._exchange
        self._profile, self._settings = connection._profile, connection._profile.announcements
        self._whole: Heard | None = None

    def starts_on_time(self, clause: str) -> Condition:
        def look() -> Observation:
            tolerance_s, source = self._profile.limits.onset_s, terminal_setting("limits.onset_s", clause)
            limit = Limit(kind="within", value=_ONSET_S, tolerance=tolerance_s, unit="s", source=source)
            heard = self._announcement()
            if heard.utterance is None:
                self._vouch_for_silence(heard, heard.sound.began, self._overdue)
                return Observation(False, _NO_SPEECH, limit)
            onset = heard.utterance[0]
            _refuse_noise(heard)
            _refuse_loss(heard.sound, heard.sound.began, onset + _NEAR_S)
            seen = Text("Speech began after {}.", "Řeč začala po {}.")
            return timed(self._connection._connected, _edge(heard.sound, onset), limit, seen)

        expected = Text('The announcement starts 4 s after "connect"', "Hlášení začne 4 s po „connect“")
        return witnessed("announcement_onset", expected, look).under(clause)

    @property
    def ends_with_a_beep(self) -> Condition:
        def look() -> Observation:
            tolerance_s, source = self._profile.limits.beep_s, terminal_setting("limits.beep_s", "4.3")
            limit = Limit(kind="within", value=_BEEP_S, tolerance=tolerance_s, unit="s", source=source)
            heard, (_, spoken) = self._announcement(), self._utterance()
            if heard.beep is None:
                self._vouch_for_silence(heard, self._utterance()[0], min(spoken + _AFTER_THE_BEEP_S, self._too_long))
                return Observation(False, Text("No beep followed.", "Pípnutí nenásledovalo."), limit)
            start, end = heard.beep
            _refuse_loss(heard.sound, spoken, end + _AFTER_THE_BEEP_S)
            # Both edges are on the sender's own clock, so the doubt about their arrival cancels out.
            found = timed(
                _edge(heard.sound, start, 0), _edge(heard.sound, end, 0), limit, Text("It lasted {}.", "Trvalo {}.")
            )
            if not found.holds and end - start < _BEEP_S:
                self._vouch_for_silence(heard, start, end + _NEAR_S)
            return found

        return witnessed("beep_length", Text("It ends with a beep of 1 s", "Hlášení končí pípnutím o délce 1 s"), look)

    def says(self, wording: Wording) -> Condition:
        """By the depot's reference recordings where they decide it, and else by the operator's ear."""
        name, phrase = _NAMES[wording], _PHRASES[wording]
        expected = Text(f'It is {name.en}: "{phrase}"', f"Zazní {name.cs}: „{phrase}“")
        heard = self._announcement()
        references = {kind: self._reference(path) for kind in _PHRASES if (path := getattr(self._settings, kind))}
        found = [kind for kind, reference in references.items() if heard.says(reference)]
        recognised = len(found) == 1 and (found != [wording] or heard.says_only(references[wording]))

        def look(_: int | None) -> Observation:
            start, end = self._utterance()
            _refuse_loss(heard.sound, start, end + _AFTER_THE_BEEP_S)
            if not recognised:
                self._vouch_for_silence(heard, start, min(end + _NEAR_S, self._too_long))
                return self._ask_the_operator(heard, phrase, bool(references))
            file, name = getattr(self._settings, found[0]).name, _NAMES[found[0]]
            seen = Text(f"It matches {file}, {name.en}.", f"Shoduje se s nahrávkou {file} ({name.cs}).")
            return Observation(found == [wording], seen)

        return Condition("wording", expected, EXCHANGE if recognised else OPERATOR, look)

    @property
    def broadcast_is_silent(self) -> Condition:
        def look() -> Observation:
            self._utterance()  # silence proves nothing unless audio gets through
            broadcast = self._connection._broadcast
            heard = self._hear(broadcast, broadcast.dialled)
            if heard.speech:
                _refuse_noise(heard)
                after = seconds(heard.speech[0][0] - broadcast.dialled)
                return Observation(False, Text(f"It had speech after {after.en}.", f"Po {after.cs} v něm zazněla řeč."))
            _refuse_loss(heard.sound, heard.sound.began, heard.sound.ended)
            if not broadcast.packets:
                return Observation(True, Text("It carried no audio.", "Nepřenášelo žádný zvuk."))
            return Observation(True, Text("It was silent.", "Bylo v něm ticho."))

        return witnessed(
            "broadcast_silent", Text("The broadcast carries no speech", "V jednosměrném volání nezazní řeč"), look
        )

    def microphone_is_cut(self, undisturbed: "Audio") -> Condition:
        """While someone speaks, the announcement must come as it did when nobody spoke."""

        def look() -> Observation:
            heard, clean = self._announcement(), undisturbed._announcement()
            start, end = self._utterance()
            _refuse_loss(heard.sound, heard.sound.began, (heard.beep or (end, end))[1])
            earliest_s = min(_ONSET_S - self._profile.limits.onset_s, undisturbed._utterance()[0] - clean.sound.began)
            if start - heard.sound.began < earliest_s - self._profile.limits.onset_s:
                return Observation(False, Text("It was heard before the announcement.", "Byl slyšet před hlášením."))
            if not heard.says_only(clean) or heard.fills_pauses_of(clean) or _shorter(heard.beep, clean.beep):
                self._vouch_for_silence(heard, start, min(end + _NEAR_S, self._too_long))
                return Observation(
                    False, Text("It disturbed the announcement or the beep.", "Rušil hlášení nebo pípnutí.")
                )
            if not self._voice_after_the_beep():
                raise UntestableError(
                    Text(
                        "The microphone was never heard, so this shows nothing.",
                        "Mikrofon nebyl slyšet vůbec, nic to tedy neprokazuje.",
                    )
                )
            return Observation(True, Text("It was not heard until then.", "Do té doby nebyl slyšet."))

        expected = Text("The microphone is cut until the beep has ended", "Mikrofon je odpojen až do konce pípnutí")
        return witnessed("microphone_cut", expected, look)

    def carries_the_microphone(self, after_the_beep: bool) -> Condition:
        def look() -> Observation:
            if (
                self._voice_after_the_beep()
                if after_the_beep
                else self._voice_from(self._connection._connected.earliest)
            ):
                return Observation(True, Text("It was heard.", "Byl slyšet."))
            heard = self._hear_299()
            self._vouch_for_silence(heard, heard.quiet_since, heard.quiet_since + self._profile.timing.reaction_s)
            silent = Text("It was not heard.", "Nebyl slyšet.")
            # Nothing tells the bench that its own signal reached the microphone. A person can.
            if not self._exchange._station.context.operator.confirm(
                "Nothing came from the microphone. Are you sure that it was spoken into all the time?",
                "Z mikrofonu nic nepřišlo. Je jisté, že se do něj po celou dobu mluvilo?",
            ):
                raise SpoiltError(
                    silent + Text("Nobody may have spoken.", "Možná nikdo nemluvil."), bench_at_fault=False
                )
            return Observation(False, silent)

        expected = Text("The microphone is heard in 299", "Ve volání 299 je slyšet mikrofon")
        return witnessed(
            "microphone_open", expected + Text("after the beep", "po pípnutí") if after_the_beep else expected, look
        )

    @property
    def _overdue(self) -> float:
        return self._connection._connected.latest + _ONSET_S + self._profile.limits.onset_s

    @property
    def _too_long(self) -> float:
        return self._overdue + self._settings.longest_s

    def _announcement(self) -> Heard:
        def is_over(heard: Heard) -> bool:
            reached = heard.sound.ended if now() - heard.sound.ended < _STREAM_CEASED_S else now() - _STREAM_CEASED_S
            if heard.beep:
                return reached > heard.beep[1] + _AFTER_THE_BEEP_S
            return reached > max(heard.quiet_since, self._overdue) + self._settings.pause_s

        if self._whole is None:
            self._exchange._wait(lambda: self._connection._emergency.disconnected, self._overdue - now())
            self._whole = self._listen(is_over, self._too_long + _STREAM_CEASED_S)
            self._evidence.mark(self._whole)
        return self._whole

    def _utterance(self) -> Span:
        if (utterance := self._announcement().utterance) is None:
            raise UntestableError(
                Text("There was no announcement to judge.", "Nezaznělo hlášení, které by šlo posoudit.")
            )
        return utterance

    def _voice_after_the_beep(self) -> bool:
        if (beep := self._announcement().beep) is None:
            raise UntestableError(Text("No beep was made out.", "Pípnutí nebylo rozpoznáno."))
        return self._voice_from(beep[1])

    def _voice_from(self, start: float) -> bool:
        def speaks(heard: Heard) -> bool:
            return any(end > start for _, end in heard.speech)

        return speaks(self._listen(speaks, start + self._profile.timing.response_s + _STREAM_CEASED_S))

    def _listen(self, is_enough: Callable[[Heard], bool], deadline: float) -> Heard:
        while True:
            self._exchange._timeline.raise_if_failed()
            last_look = now() > deadline or self._connection._emergency.disconnected is not None
            if is_enough(heard := self._hear_299()) or last_look:
                return heard
            time.sleep(_LISTEN_EVERY_S)  # each look analyses the whole call

    def _hear_299(self) -> Heard:
        return self._hear(self._connection._emergency, self._connection._connected.earliest)

    def _hear(self, call: TerminalCall, since: float) -> Heard:
        self._evidence.keep(call)
        return Heard(assemble(list(call.packets), since), self._settings.silence_dbfs)

    def _reference(self, path: Path) -> Heard:
        from drivers.exchange.wav import read_wav

        return Heard(Sound(0, read_wav(path)), self._settings.silence_dbfs)

    def _vouch_for_silence(self, heard: Heard, start: float, end: float) -> None:
        """A stream that has ceased cannot be told from one that is lost."""
        _refuse_loss(heard.sound, start, end)
        if heard.sound.ended < end and self._connection._emergency.released is None:
            raise SpoiltError(
                Text(
                    "The audio of 299 did not come, or broke off. Check the cable and the firewall, and switch off the "
                    "terminal's silence suppression.",
                    "Zvuk volání 299 nepřišel nebo se přerušil. Zkontrolujte kabel a firewall a vypněte v terminálu "
                    "potlačení ticha.",
                ),
                bench_at_fault=True,
            )

    def _ask_the_operator(self, heard: Heard, phrase: str, has_references: bool) -> Observation:
        path, operator = self._evidence.save(heard.sound), self._exchange._station.context.operator
        if has_references:
            operator.notify(
                "The reference recordings do not decide this.", "Podle vzorových nahrávek nelze rozhodnout."
            )
        yes = operator.confirm(
            f'Listen to {path}. Does it say "{phrase}", and nothing else?',
            f"Poslechněte si {path}. Zazní v nahrávce „{phrase}“ a nic jiného?",
        )
        if yes:
            return Observation(
                True, Text("The operator listened, and confirmed it.", "Obsluha to poslechem potvrdila.")
            )
        return Observation(False, Text("The operator heard other words.", "Obsluha slyšela jiné znění."))


def _edge(sound: Sound, time: float, doubt: float | None = None) -> Moment:
    hidden = sum(end - start for start, end in sound.lost if start - _NEAR_S < time < end + _NEAR_S)
    return around(time, FRAME_S + hidden + (sound.doubt_at(time) if doubt is None else doubt))


def _shorter(beep: Span | None, clean: Span | None) -> bool:
    return clean is not None and (beep is None or beep[1] - beep[0] < 0.8 * (clean[1] - clean[0]))


def _refuse_noise(heard: Heard) -> None:
    if (level := heard.noise_dbfs) is not None:
        raise SpoiltError(
            Text(
                f"The call has a steady noise of {level:.0f} dBFS, which cannot be told from speech. Mend the line, "
                "or raise announcements.silence_dbfs in the terminal profile.",
                f"Ve volání je stálý šum {level:.0f} dBFS, který nelze odlišit od řeči. Opravte vedení, nebo v "
                "profilu terminálu zvyšte announcements.silence_dbfs.",
            ),
            bench_at_fault=True,
        )


def _refuse_loss(sound: Sound, start: float, end: float) -> None:
    """A short gap hides no syllable and no edge by more than its length. A long one, or many, might."""
    gaps = [last - first for first, last in sound.lost if first < end and last > start]
    if gaps and (max(gaps) > _LONGEST_LOSS_S or sum(gaps) > max(_MOST_LOST * (end - start), _LONGEST_LOSS_S)):
        lost = seconds(sum(gaps))
        raise SpoiltError(
            Text(
                f"{lost.en} of audio was lost on its way to the exchange.",
                f"Cestou do ústředny se ztratilo {lost.cs} zvuku.",
            ),
            bench_at_fault=True,
        )
