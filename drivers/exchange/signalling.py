"""The SIP stack's transport. It keeps the transcript, absorbs retransmissions, and answers only to the sender."""

import logging
from collections.abc import Callable
from dataclasses import dataclass

from aiosipua import SipMessage, SipRequest, SipResponse, SipTransport

from drivers.exchange.capability import Unreadable
from drivers.exchange.udp import Address, Endpoint
from drivers.timeline import Moment, Timeline

_LINK = "exchange"
_MOST_TRANSACTIONS = 1000
_LONGEST_TRANSCRIBED = 4000
_TELLING = (b"INVITE", b"BYE", b"INFO")

# The stack would print each malformed message, with a traceback, in the midst of the operator's prompts.
logging.getLogger("aiosipua").addHandler(logging.NullHandler())
logging.getLogger("aiosipua").propagate = False


@dataclass
class _Transaction:
    sender: Address
    response: SipResponse | None = None


def _key(message: SipMessage) -> tuple[str | None, ...]:
    return tuple(message.get_header(name) for name in ("call-id", "cseq", "via"))


class Signalling(SipTransport):
    def __init__(
        self,
        address: Address,
        timeline: Timeline,
        on_received: Callable[[SipRequest | SipResponse, Address, float], None],
        on_answered: Callable[[SipResponse, Moment], None],
    ) -> None:
        self._timeline, self._on_received, self._on_answered = timeline, on_received, on_answered
        self._transactions: dict[tuple[str | None, ...], _Transaction] = {}
        self.last_heard: dict[str, float] = {}  # by host
        self.endpoint = Endpoint(address, self._take)
        super().__init__(self.endpoint.address)

    async def start(self) -> None:
        """It listens already."""

    async def stop(self) -> None:
        self.endpoint.close()

    def send(self, message: SipRequest | SipResponse, addr: Address) -> None:
        data = bytes(message)
        sent = self.endpoint.send(data, addr)
        self._timeline.transcribe(_LINK, "to_device", data[:_LONGEST_TRANSCRIBED])
        if isinstance(message, SipResponse):
            self._on_answered(message, sent)

    def send_reply(self, response: SipResponse) -> None:
        """Whatever host the Via header names, nothing goes there."""
        if transaction := self._transactions.get(_key(response)):
            transaction.response = response
            self.send(response, transaction.sender)

    def guarded(self, action: Callable[[], object], data: bytes) -> None:
        """The stack parses headers as it needs them, so a malformed message can raise anything, at any step."""
        try:
            action()
        except Exception as error:
            self._timeline.transcribe(_LINK, "from_device", f"not understood: {error!r}"[:200].encode())
            self.report_unreadable(data)

    def report_unreadable(self, data: bytes) -> None:
        if data.lstrip().upper().startswith(_TELLING):
            self._timeline.post(Unreadable(data.strip().splitlines()[0][:80].decode(errors="replace")), Moment.now())

    def _take(self, data: bytes, sender: Address, arrived: float) -> None:
        self.last_heard[sender[0]] = arrived
        if data.strip():  # else it only keeps a NAT open
            self._timeline.transcribe(_LINK, "from_device", data[:_LONGEST_TRANSCRIBED])
            self.guarded(lambda: self._route(SipMessage.parse(data.lstrip()), sender, arrived), data)

    def _route(self, message: SipRequest | SipResponse, sender: Address, arrived: float) -> None:
        if isinstance(message, SipRequest) and message.method != "ACK":
            if known := self._transactions.get(_key(message)):
                if known.response is not None:
                    self.send(known.response, known.sender)
                return
            self._transactions[_key(message)] = _Transaction(sender)
            if len(self._transactions) > _MOST_TRANSACTIONS:
                del self._transactions[next(iter(self._transactions))]
        self._on_received(message, sender, arrived)
