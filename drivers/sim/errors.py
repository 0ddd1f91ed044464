"""Why a card could not be read."""

from drivers.errors import BenchError


class NoCardError(BenchError):
    """The reader works, and no SIM answers in it."""


class CardHeldError(BenchError):
    """Another program has the card."""


class RefusedError(BenchError):
    """The reader did not pass a command on."""


class CardError(BenchError):
    """The card's answer makes no sense. The message is the middle of a sentence, which the driver completes."""


class LockedError(BenchError):
    """The card stays locked by its PIN."""
