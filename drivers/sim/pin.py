"""Unlocks a card without ever blocking it."""

import re

from drivers.errors import NoOperatorError
from drivers.operator import Operator
from drivers.sim.commands import Card
from drivers.sim.errors import LockedError

_TYPINGS = 3


def unlock(card: Card, operator: Operator) -> None:
    """Read the counter, try once, and never spend the last try. Raises LockedError."""
    tries = _spare_tries(card)
    pin = _ask(operator, tries)
    # The operator may have taken long, and a modem shares the card.
    tries = _spare_tries(card)
    if not card.present_pin(pin):
        raise LockedError(
            f"The card refused the PIN, and it was not tried again. Tries left: {tries - 1}.",
            f"Karta PIN odmítla, další pokus se neprováděl. Zbývající pokusy: {tries - 1}.",
        )


def _spare_tries(card: Card) -> int:
    tries = card.pin_tries_left()
    if tries is None:
        raise LockedError(
            "The card is locked and does not say how many tries of its PIN are left, so none was made.",
            "Karta je zamčená a neuvádí, kolik pokusů o zadání PIN zbývá. PIN se proto nezadával.",
        )
    if tries == 0:
        raise LockedError(
            "The card's PIN is blocked. Ask its issuer for the PUK.",
            "PIN karty je zablokovaný. Požádejte vydavatele karty o PUK.",
        )
    if tries == 1:
        raise LockedError(
            "The card has one try of its PIN left, which the bench never spends. The right PIN, entered in the radio, "
            "restores the tries.",
            "Zbývá poslední pokus o zadání PIN a ten pracoviště nikdy nevyužije. Pokusy obnovíte zadáním správného "
            "kódu PIN v radiostanici.",
        )
    return tries


def _ask(operator: Operator, tries: int) -> str:
    for _ in range(_TYPINGS):
        try:
            pin = operator.ask_secret(
                f"The card's PIN (tries left: {tries}; it is tried once; Enter alone skips)",
                f"PIN karty (zbývající pokusy: {tries}; zkusí se jen jednou; samotný Enter = přeskočit)",
            )
        except NoOperatorError:
            break
        if re.fullmatch("[0-9]{4,8}", pin):
            return pin
        operator.notify(
            "A PIN has 4 to 8 digits. Nothing was sent to the card.", "PIN má 4 až 8 číslic. Kartě se nic neposlalo."
        )
    raise LockedError("The card asks for its PIN, and none was given.", "Karta vyžaduje PIN, který nebyl zadán.")
