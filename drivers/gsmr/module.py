"""The modem side of the AT link: bytes and the time go in, bytes and facts come out."""

from collections.abc import Iterable
from dataclasses import dataclass

from drivers.gsmr import commands
from drivers.gsmr.at_syntax import parse
from drivers.gsmr.dialect import Dialect
from drivers.gsmr.facts import Commanded, Fact
from drivers.gsmr.line_editor import Line, LineEditor
from drivers.gsmr.network import Network
from drivers.gsmr.results import Cme, CommandError, Result
from drivers.gsmr.sim import Sim
from drivers.gsmr.state import ModuleState
from drivers.gsmr.unsolicited import Reporter

# Unsolicited lines wait for a command that is being sent, but half a line of noise must not silence the ringing.
_PATIENCE_S = 0.25


@dataclass(frozen=True)
class Output:
    data: bytes
    facts: tuple[Fact, ...] = ()


class Module:
    """One module from power-on to power-off. A power cycle makes a new one."""

    def __init__(self, network: Network, sim: Sim, dialect: Dialect) -> None:
        self._boot(network, sim, dialect)

    def _boot(self, network: Network, sim: Sim, dialect: Dialect) -> None:
        self.state = ModuleState(network, sim, dialect)
        self._editor = LineEditor()
        self._reporter = Reporter(self.state)
        self._banner = list(dialect.banner)
        self._line_began = 0.0

    def receive(self, data: bytes, now: float) -> list[Output]:
        outputs = []
        echo = bytearray()
        for byte in data:
            state = self.state
            state.now = now
            if state.settings["E"]:
                echo.append(byte)
            if not self._editor.mid_line:
                self._line_began = now
            line = self._editor.take(byte, terminator=state.settings["S3"], backspace=state.settings["S5"])
            if line is not None:
                outputs += [Output(bytes(echo)), self._answer(line)]
                echo.clear()
            if state.restart_wanted:
                self._boot(state.network, state.sim, state.dialect)
        outputs.append(Output(bytes(echo)))
        return [output for output in outputs if output.data or output.facts]

    def unsolicited(self, now: float) -> list[Output]:
        """What is due by now. Call it after every change to the network, and often besides."""
        self.state.now = now
        if self._editor.mid_line and now - self._line_began < _PATIENCE_S:
            return []
        outputs = [self._output(self._information([line])) for line in self._banner]
        self._banner = []
        outputs += [self._output(self._result(code)) for code in self._reporter.due()]
        outputs.append(self._output(""))
        return [output for output in outputs if output.data or output.facts]

    def _answer(self, line: Line) -> Output:
        self.state.facts.append(Commanded(f"AT{line.body}"))
        text = ""
        try:
            if line.too_long:
                raise CommandError
            for command in parse(line.body):
                text += self._information(commands.execute(self.state, command))
        except CommandError as error:
            return self._output(text + self._result(self._failure(error.cause)))
        return self._output(text + self._result(Result.OK))

    def _failure(self, cause: Cme | Result) -> str | Result:
        if isinstance(cause, Result):
            return cause
        style = self.state.settings["+CMEE"]
        return f"+CME ERROR: {cause.value[style - 1]}" if style else Result.ERROR

    def _information(self, lines: Iterable[str]) -> str:
        settings = self.state.settings
        newline = chr(settings["S3"]) + chr(settings["S4"])
        text = "".join(line + newline for line in lines)
        return newline + text if text and settings["V"] else text

    def _result(self, code: str | Result) -> str:
        settings = self.state.settings
        if settings["Q"]:
            return ""
        if settings["V"]:
            return self._information([code.name.replace("_", " ") if isinstance(code, Result) else code])
        return f"{code}{chr(settings['S3'])}"

    def _output(self, text: str) -> Output:
        facts, self.state.facts = tuple(self.state.facts), []
        return Output(text.encode(), facts)
