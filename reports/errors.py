"""What can go wrong with what is given or kept."""

from reports.text import Text


class ExplainedError(Exception):
    def __init__(self, text: Text) -> None:
        super().__init__(text.en)
        self.text = text


class InputError(ExplainedError):
    """A wrong call or a bad file. The text names the place and the mend."""


class RecordError(ExplainedError):
    """A record or its protocol cannot be written or read."""
