"""The `cab` fixture: what a driver does at the radio. Keys that the profile does not give are left to the operator."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from bench.judging.condition import Condition, UntestableError
from bench.judging.duties.part import RadioPart, waiting, yes_or_no
from bench.judging.panel import _legend
from drivers.duties_profile import DIGITS, HeldKey
from drivers.gsmr.network import Plmn
from drivers.timeline import Moment, now
from reports.record import OPERATOR
from reports.text import Text

EMERGENCY_HOLD_S = 1
_DISPATCHERS = {
    "12": Text("the primary dispatcher", "primárního dispečera"),
    "13": Text("the secondary dispatcher", "sekundárního dispečera"),
    "14": Text("the power controller", "elektrodispečera"),
}


@dataclass(frozen=True)
class Action:
    _instruction: Text
    _keys: tuple[str, ...]  # none if only the operator can do it
    _hold_s: float = 0  # between the last two keys


@dataclass(frozen=True)
class Act:
    """An action that was carried out."""

    _cursor: int  # before it began
    _complete: Moment | None = None  # these two are known only where the bench pressed the keys
    _let_go: int | None = None  # a cursor
    _in_time: bool | None = None  # by the operator's watch


def _typed(keys: Sequence[str], number: str) -> tuple[str, ...]:
    return tuple(each for key in keys for each in (number if key == DIGITS else [key]))


def _down_and_up(key: HeldKey | None) -> tuple[str, ...]:
    return (key.down, key.up) if key else ()


class Cab(RadioPart):
    @property
    def emergency_button(self) -> Action:
        return Action(
            Text("Hold the radio's emergency button for 1 s.", "Podržte na radiostanici nouzové tlačítko po dobu 1 s."),
            _down_and_up(self._duties.keys.emergency),
            EMERGENCY_HOLD_S,
        )

    @property
    def push_to_talk(self) -> Action:
        return Action(
            Text("Hold PTT for about 5 s, and let go.", "Podržte tlačítko PTT asi 5 s a uvolněte je."),
            _down_and_up(self._duties.keys.ptt),
            self._timing.response_s,
        )

    @property
    def answer(self) -> Action:
        return Action(Text("Answer the incoming call.", "Přijměte příchozí hovor."), self._duties.keys.answer)

    @property
    def end_group_call(self) -> Action:
        hang_up = self._station.panel.keys.hang_up
        return Action(
            Text("End the group call for all its members.", "Ukončete skupinové volání pro všechny účastníky."),
            self._duties.keys.end_group_call or ((hang_up,) if hang_up else ()),
        )

    @property
    def dispatchers(self) -> tuple[str, ...]:
        """Their short codes."""
        return tuple(self._duties.keys.dispatchers)

    def dispatcher_key(self, number: str) -> Action:
        whom = _DISPATCHERS.get(number[:2], Text("the dispatcher", "dispečera"))
        return Action(
            Text(
                f"Call {whom.en} ({number}) by its key, and hang up.",
                f"Zavolejte tlačítkem {whom.cs} ({number}) a hovor ukončete.",
            ),
            self._duties.keys.dispatchers.get(number, ()),
        )

    @property
    def register_train(self) -> Action:
        number = self._duties.train_number
        return Action(
            Text(
                f"Register as the leading driver of train {number}; do not force it.",
                f"Přihlaste se jako vedoucí strojvedoucí vlaku {number}; přihlášení nevynucujte.",
            ),
            _typed(self._duties.keys.register_train, number),
        )

    @property
    def deregister_train(self) -> Action:
        return Action(
            Text("Deregister the train number.", "Odhlaste číslo vlaku."),
            _typed(self._duties.keys.deregister_train, self._duties.train_number),
        )

    def choose_network(self, plmn: Plmn) -> Action:
        keys = next((keys for code, keys in self._duties.keys.networks.items() if code == plmn.code), ())
        return Action(
            Text(
                f"Choose the network {plmn.name} ({plmn}), and wait until it shows.",
                f"Zvolte síť {plmn.name} ({plmn}) a počkejte, až se zobrazí.",
            ),
            _typed(keys, plmn.code),
        )

    def do(self, action: Action, *, within_s: float | None = None) -> Act:
        return next(self.in_turn(action, within_s=within_s))

    def in_turn(self, *actions: Action, within_s: float | None = None) -> Iterator[Act]:
        """Carry out each as the next is asked for. The operator gets them all in one prompt.

        The bench cannot tell when a person pressed a key, so with `within_s` the operator also times the calls.
        """
        self._require_emulator()  # behind any other network these keys could start a call that nobody sees or ends
        return self._in_turn(actions, within_s)

    def _in_turn(self, actions: Sequence[Action], within_s: float | None = None) -> Iterator[Act]:
        if all(self._can_press(each._keys) for each in actions):
            return map(self._carry_out, actions)
        cursor, in_time = self._timeline.cursor(), None
        prompt = _one_prompt(actions)
        if within_s is None:
            self._operator.instruct(prompt.en, prompt.cs)
        else:
            prompt += Text(
                f"Was {'each' if actions[1:] else 'the'} call set up within {within_s:g} s?",
                f"Sestavilo se {'každé ' if actions[1:] else ''}volání do {within_s:g} s?",
            )
            in_time = self._operator.confirm(prompt.en, prompt.cs)
        return iter([Act(cursor, _in_time=in_time)] * len(actions))

    @property
    def shows_no_network(self) -> Condition:
        meaning = Text("that there is no network", "že síť není dostupná")
        return self._message("no_network_shown", self._duties.texts.no_network, meaning)

    @property
    def shows_network_again(self) -> Condition:
        if (text := self._duties.texts.no_network) is not None and self._station.panel.reads("display"):
            return self._subject._panel._display("network_shown", _legend(text), shown=False)
        return self._message("network_shown", None, Text("that the network is back", "že je síť opět dostupná"))

    @property
    def shows_number_taken(self) -> Condition:
        meaning = Text("that the number is taken", "že je číslo obsazeno")
        return self._message("number_taken_shown", self._duties.texts.number_taken, meaning)

    @property
    def shows_deregistration_failed(self) -> Condition:
        meaning = Text("that the deregistration failed", "že se odhlášení nezdařilo")
        return self._message("deregistration_failure_shown", self._duties.texts.deregistration_failed, meaning)

    def rule_out(self, message: Condition) -> None:
        """A text that is on the display before its cause shows nothing afterwards."""
        if message.witness != OPERATOR and message.look(None).holds:
            raise UntestableError(
                message.expected
                + Text(
                    "- but it did so beforehand. Check duties.texts in the radio profile.",
                    "- text tam ale byl už předem. Zkontrolujte duties.texts v profilu radiostanice.",
                )
            )

    def _message(self, name: str, text: str | None, meaning: Text) -> Condition:
        if text is not None and self._station.panel.reads("display"):
            return self._subject._panel._display(name, _legend(text), shown=True)
        question = (
            f"Has the display said {meaning.en}? Give it time.",
            f"Oznámil displej, {meaning.cs}? Chvíli vyčkejte.",
        )
        expected = Text(f"The display says {meaning.en}", f"Displej oznámí, {meaning.cs}")
        return waiting(name, expected, OPERATOR, lambda: yes_or_no(self._operator.confirm(*question)))

    def _can_press(self, keys: Sequence[str]) -> bool:
        return bool(keys) and all(map(self._station.panel.can_press, keys))

    def _carry_out(self, action: Action) -> Act:
        cursor, (*first, last) = self._timeline.cursor(), action._keys
        if not action._hold_s:
            self._press(*first)
            return Act(cursor, self._press(last))
        try:
            down = self._press(*first)
            self._timeline.wait_until(down.latest + action._hold_s)
            let_go = self._timeline.cursor()
        finally:
            self._press(last)
        return Act(cursor, Moment(down.earliest + action._hold_s, down.latest + action._hold_s), let_go)

    def _press(self, *keys: str) -> Moment:
        began = now()
        for key in keys:
            instruction = f"Press the key {key}.", f"Stiskněte tlačítko {key}."
            self._subject._panel._press(lambda: self._station.panel.press(key, *instruction), key)  # noqa: B023
        return Moment(began, now())


def _one_prompt(actions: Sequence[Action]) -> Text:
    if len(actions) == 1:
        return actions[0]._instruction
    steps = (Text.verbatim(f"({place})") + each._instruction for place, each in enumerate(actions, start=1))
    return sum(steps, Text("In this order:", "V tomto pořadí:"))
