"""The virtual terminal's SIP and RTP."""

import asyncio
import random
import socket
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from aiortp import RtpPacket, get_codec
from aiosipua import (
    DialogState,
    IncomingCall,
    OutgoingCall,
    SdpMessage,
    SipMessage,
    SipRequest,
    SipResponse,
    SipTransport,
    SipUAC,
    SipUAS,
    build_sdp,
)

from bench.virtual.terminal.voice import RATE

HOST = "127.0.0.1"
FRAME = 160

_PCMA, _EVENT, _STAR = 8, 101, 10
_CODEC = get_codec(_PCMA)


class Call:
    def __init__(self, number: str, lost_frames: range) -> None:
        self.number, self._lost_frames = number, lost_frames
        self.session: IncomingCall | OutgoingCall
        self.alerted, self.connected, self.ended = asyncio.Event(), asyncio.Event(), asyncio.Event()
        self.source: Callable[[int], bytes] = lambda _: bytes(2 * FRAME)  # the audio of each frame since the connect
        self._socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self._socket.bind((HOST, 0))
        self._peer: tuple[str, int] | None = None
        # Both counters wrap early in the call.
        self._ssrc, self._sequence, self._timestamp = random.getrandbits(32), 2**16 - 220, 2**32 - 5 * RATE

    @property
    def is_incoming(self) -> bool:
        return isinstance(self.session, IncomingCall)

    def description(self) -> SdpMessage:
        return build_sdp(HOST, self._socket.getsockname()[1], _PCMA, "PCMA")

    def connect(self, description: SdpMessage | None) -> None:
        self._peer = description.rtp_address if description else None
        self.alerted.set()
        self.connected.set()
        loop = asyncio.get_running_loop()
        loop.call_soon(self._send_frame, loop.time(), 0)

    def end(self) -> None:
        self.ended.set()
        self._socket.close()

    async def send_stars(self) -> None:
        for _ in range(3):
            await asyncio.sleep(0.14)
            for _repeat in range(3):
                self._send(_EVENT, bytes([_STAR, 0x80 | 10, 2, 48]))

    def _send_frame(self, began: float, frame: int) -> None:
        if not self.ended.is_set():
            self._send(_PCMA, _CODEC.encode(self.source(frame)), lost=frame in self._lost_frames)
            self._timestamp += FRAME
            asyncio.get_running_loop().call_at(began + (frame + 1) * FRAME / RATE, self._send_frame, began, frame + 1)

    def _send(self, kind: int, payload: bytes, lost: bool = False) -> None:
        self._sequence += 1
        packet = RtpPacket(kind, 0, self._sequence % 2**16, self._timestamp % 2**32, self._ssrc, payload)
        if self._peer and not lost:
            with suppress(OSError):
                self._socket.sendto(packet.serialize(), self._peer)


class _Transport(SipTransport, asyncio.DatagramProtocol):
    """The stack's own UDP transport fails an assertion on Python 3.11, and does not tell its port."""

    def connection_made(self, transport: Any) -> None:
        self._udp, self.local_addr = transport, transport.get_extra_info("sockname")

    def datagram_received(self, data: bytes, addr: Any) -> None:
        if self.on_message is not None:
            self.on_message(SipMessage.parse(data), addr)

    async def start(self) -> None:
        """It listens already."""

    def send(self, message: SipRequest | SipResponse, addr: tuple[str, int]) -> None:
        self._udp.sendto(bytes(message), addr)


class Phone:
    def __init__(self, on_call: Callable[[Call], bool], lost_frames: range) -> None:
        """`on_call` says whether to answer."""
        self._on_call, self._lost_frames = on_call, lost_frames
        self._calls: dict[str, Call] = {}

    async def start(self) -> None:
        transport = _Transport()
        await asyncio.get_running_loop().create_datagram_endpoint(lambda: transport, (HOST, 0))
        self._client = SipUAC(transport)
        server = SipUAS(transport, uac=self._client)
        server.on_invite, server.on_bye = self._take_call, lambda session, _: self._end(session.call_id)
        await server.start()
        port = transport.local_addr[1]
        # The bench binds the exchange later. A loopback address made from a port that is held here stays free.
        self.exchange = f"127.1.{port >> 8}.{port & 255}", port
        self._pass_on, transport.on_message = transport.on_message, self._receive

    def dial(self, number: str, priority: int) -> Call:
        call = Call(number, self._lost_frames)
        call.session = session = self._client.send_invite(
            f"sip:71234501@{HOST}",
            f"sip:{number}@{self.exchange[0]};user=gsmr",
            self.exchange,
            call.description(),
            extra_headers={"Resource-Priority": f"q735.{priority}"},
        )
        session.on_answer = lambda _: call.connect(session.sdp_answer)
        session.on_ringing = lambda _: call.alerted.set()
        session.on_rejected = lambda *_: self._end(session.call_id)
        self._calls[session.call_id] = call
        return call

    def hang_up(self, call: Call) -> None:
        """The call has ended when the exchange confirms it."""
        if call.ended.is_set():
            return
        if isinstance(call.session, IncomingCall):
            call.session.hangup()
        elif call.session.dialog.state is DialogState.EARLY:
            call.session.cancel(self._client)
        else:
            call.session.hangup(self._client)

    def _receive(self, message: SipRequest | SipResponse, sender: tuple[str, int]) -> None:
        if isinstance(message, SipResponse) and message.cseq and message.cseq.method in ("BYE", "CANCEL"):
            self._end(message.call_id or "")
        elif self._pass_on is not None:
            self._pass_on(message, sender)

    def _take_call(self, session: IncomingCall) -> None:
        call = Call(session.caller.partition(":")[2].partition("@")[0], self._lost_frames)
        call.session, self._calls[session.call_id] = session, call
        if self._on_call(call):
            session.accept(call.description())
            call.connect(session.sdp_offer)
        else:
            session.ringing()

    def _end(self, call_id: str) -> None:
        if call := self._calls.pop(call_id, None):
            call.end()
