"""The RTP of one call."""

import secrets
import struct
from collections.abc import Callable

from aiortp import RtpPacket, get_codec, is_rtcp

from drivers.exchange.sound import LONGEST_S, Packet
from drivers.exchange.tones import ToneDetector
from drivers.exchange.udp import Address, Endpoint

PCMU, PCMA = 0, 8
EVENTS = "0123456789*#ABCD"  # by their codes in RFC 4733

_MOST_PACKETS = LONGEST_S * 200
_LONGEST_PAYLOAD = 1600


class Media:
    def __init__(self, host: str, packets: list[Packet], on_keys: Callable[[str, float], None]) -> None:
        self._packets, self._on_keys = packets, on_keys
        self._codecs = {kind: get_codec(kind) for kind in (PCMU, PCMA)}
        self._tones = ToneDetector()
        self._events: set[tuple[int, int]] = set()
        self._source = secrets.randbits(32)
        self.senders: set[str] = set()  # the hosts that are listened to
        self.event_type = 101
        self.last_heard = 0.0
        self.endpoint = Endpoint((host, 0), self._take)
        while self.endpoint.address[1] % 2:  # odd ports are RTCP's
            self.endpoint.close()
            self.endpoint = Endpoint((host, 0), self._take)

    def _take(self, data: bytes, sender: Address, arrived: float) -> None:
        if sender[0] not in self.senders or is_rtcp(data) or len(data) > _LONGEST_PAYLOAD:
            return
        try:
            packet = RtpPacket.parse(data)
        except (ValueError, struct.error):
            return
        if packet.ssrc == self._source:
            return  # our own, reflected
        self.last_heard = arrived
        pcm, keys = b"", ""
        if codec := self._codecs.get(packet.payload_type):
            pcm = codec.decode(packet.payload)
            keys = self._tones.feed(pcm)
            # Some terminals end a call in which they hear nothing, so each packet is answered with silence.
            silence = codec.encode(bytes(len(pcm)))
            answer = RtpPacket(packet.payload_type, 0, packet.sequence_number, packet.timestamp, self._source, silence)
            self.endpoint.send(answer.serialize(), sender)
        elif packet.payload_type == self.event_type and packet.payload:
            keys = self._new_event(packet)
        if len(self._packets) < _MOST_PACKETS:
            is_key = self._tones.hears_key
            self._packets.append(Packet(arrived, packet.ssrc, packet.sequence_number, packet.timestamp, pcm, is_key))
        if keys:
            self._on_keys(keys, arrived)

    def _new_event(self, packet: RtpPacket) -> str:
        """All packets of one event have its timestamp, so any one of them will do."""
        if (event := (packet.ssrc, packet.timestamp)) in self._events:
            return ""
        self._events.add(event)
        return EVENTS[packet.payload[0] :][:1]
