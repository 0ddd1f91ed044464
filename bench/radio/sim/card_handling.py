"""Has the operator move the card to the reader and back, and knows where it is."""

from bench.checks.condition import UntestableError
from drivers.errors import NoOperatorError
from drivers.operator import Instruction, Operator
from drivers.sim.capability import CardImage, SimCapability
from drivers.sim.errors import CardHeldError, NoCardError
from reports.text import Text, tr

_ASKINGS = 3
_MOVE = tr("With the radio switched off, take out its SIM card and put it into the card reader.")
_AGAIN = tr("Put that right, and the bench will try again.")
_NOT_MOVED = tr(
    "Nobody moved the radio's SIM card to the reader. If it is put there before the run, set "
    "preloaded: true in the bench file."
)
PUT_BACK = tr("Take the SIM card out of the card reader and put it back into the radio.")
_STILL_THERE = tr("The card is still in the reader.")


class Custody:
    def __init__(self, reader: SimCapability, operator: Operator) -> None:
        self._reader, self._operator = reader, operator
        self.lent = False  # the operator was told to take the card out, and has not confirmed that it is back
        self.in_reader_from_the_start = reader.preloaded

    def fetch(self) -> CardImage:
        """A card that is in the reader unasked may be the last vehicle's, so the operator is asked all the same."""
        request, unanswered = _MOVE, _NOT_MOVED
        if self.in_reader_from_the_start:
            try:
                return self._reader.read()
            except NoCardError as error:
                self.in_reader_from_the_start = False
                request, unanswered = error.text + _MOVE, error.text
        self._reader.make_ready()
        self.lent = True  # from the moment when it is asked for: the run may be interrupted at the prompt
        if not self._done("sim.move_to_reader", request):
            self.lent = False
            raise UntestableError(unanswered)
        for _ in range(_ASKINGS - 1):
            try:
                return self._reader.read()
            except (NoCardError, CardHeldError) as error:
                if not self._done("sim.try_again", error.text + _AGAIN):
                    raise UntestableError(error.text) from error
        return self._reader.read()

    def give_back(self) -> bool:
        """False if the card is not known to be back in the radio."""
        request = PUT_BACK
        for _ in range(_ASKINGS):
            if not self._done("sim.put_back", request):
                break
            if not self._reader.still_holds_card():
                self.lent = self.in_reader_from_the_start = False
                return True
            request = _STILL_THERE + PUT_BACK
        return False

    def _done(self, id: str, request: Text) -> bool:
        try:
            self._operator.put(Instruction(id, request))
        except NoOperatorError:
            return False
        return True
