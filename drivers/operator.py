"""The person at the bench."""

from drivers.errors import NoOperatorError


class Operator:
    """Nobody: each request raises NoOperatorError. The console has a subclass that asks."""

    def notify(self, en: str, cs: str) -> None:
        """Say something that needs no answer."""

    def instruct(self, en: str, cs: str) -> None:
        """Return when the operator has done it."""
        raise NoOperatorError

    def confirm(self, en: str, cs: str) -> bool:
        raise NoOperatorError

    def ask(self, en: str, cs: str) -> str:
        raise NoOperatorError

    def ask_secret(self, en: str, cs: str) -> str:
        """As `ask`, but the answer is not shown. An empty one raises NoOperatorError."""
        raise NoOperatorError
