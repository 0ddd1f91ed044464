"""What can go wrong with the bench. None of it is the radio's fault."""


class BenchError(Exception):
    """The bench cannot do its job. The message names the cause, in English and in Czech."""

    def __init__(self, en: str, cs: str) -> None:
        super().__init__(en)
        self.en = en
        self.cs = cs


class SettingError(BenchError, ValueError):
    """A value in a bench file or a profile cannot be used."""


class NoOperatorError(BenchError):
    """A step needs a person, and none answers."""

    def __init__(self) -> None:
        super().__init__("This needs the operator, who gave no answer.", "Vyžaduje obsluhu, která neodpověděla.")


class UnableError(BenchError):
    """A driver has no way to give this stimulus. Nothing is broken."""


class SilentRadioError(BenchError):
    """The panel's link brings no reading. The radio may have no power, so the link need not be at fault."""
