"""Puts the packets of one call in order, and on the bench's clock."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

RATE = 8000
LONGEST_S = 60  # of a call's sound, only the start is kept

Samples = NDArray[np.int16]
Span = tuple[float, float]

_FEWEST_PACKETS = 3  # fewer from one source are strays
_JUMP_S = 0.1
_SLIP_S = 0.06
_SLIP_LASTS_S = 0.2
_AUDIBLE_PEAK = 300


@dataclass(frozen=True)
class Packet:
    arrived: float
    source: int
    sequence: int
    timestamp: int
    pcm: bytes = b""  # empty for what is not audio, which still takes a sequence number
    is_key: bool = False  # it holds a DTMF tone


@dataclass
class Sound:
    """Times are readings of the bench's clock."""

    began: float
    samples: Samples
    lost: list[Span] = field(default_factory=list)
    keys: list[Span] = field(default_factory=list)
    doubts: list[tuple[float, float]] = field(default_factory=list)  # a packet's start, and how far off it may be

    @property
    def ended(self) -> float:
        return self.began + len(self.samples) / RATE

    def doubt_at(self, time: float) -> float:
        return min(self.doubts, key=lambda each: abs(each[0] - time))[1] if self.doubts else 0


@dataclass(frozen=True)
class _Piece:
    packet: Packet
    start: int  # in samples of its sender's clock
    after_loss: bool

    @property
    def length(self) -> int:
        return len(self.packet.pcm) // 2

    @property
    def transit(self) -> float:
        return self.packet.arrived - self.start / RATE


def assemble(packets: Sequence[Packet], began: float) -> Sound:
    """The sound from `began` on. Where nothing was sent, it is silent."""
    sound = Sound(began, np.zeros(LONGEST_S * RATE, np.int16))
    filled = 0
    for source in dict.fromkeys(each.source for each in packets):
        own = [each for each in packets if each.source == source]
        previous_end, was_audible = began, False
        for run in _runs(_in_order(own)) if len(own) >= _FEWEST_PACKETS else ():
            for piece, transit, slipped, doubt in _placed(run):
                place = piece.start + round((transit - began) * RATE)
                span = began + place / RATE, began + (place + piece.length) / RATE
                if (piece.after_loss or (slipped and was_audible)) and span[0] > max(previous_end, began):
                    sound.lost.append((previous_end, span[0]))
                samples = np.frombuffer(piece.packet.pcm, "<i2")
                previous_end, was_audible = span[1], samples.max() > _AUDIBLE_PEAK
                first, last = max(place, 0), min(place + piece.length, len(sound.samples))
                if first < last:
                    sound.samples[first:last] = samples[first - place : last - place]
                    sound.doubts.append((span[0], doubt + piece.length / RATE))
                    sound.keys += [span] * piece.packet.is_key
                    filled = max(filled, last)
    sound.samples = sound.samples[:filled].copy()
    return sound


def _unwrapped(values: list[int], bits: int) -> Iterator[int]:
    half = 1 << bits - 1
    return accumulate(values, lambda last, value: last + (value - last + half) % (2 * half) - half)


def _in_order(packets: list[Packet]) -> Iterator[_Piece]:
    sequences = _unwrapped([each.sequence for each in packets], 16)
    timestamps = _unwrapped([each.timestamp for each in packets], 32)
    numbered: dict[int, tuple[Packet, int]] = {}
    for packet, sequence, timestamp in zip(packets, sequences, timestamps, strict=True):
        numbered.setdefault(sequence, (packet, timestamp))
    expected, after_loss = min(numbered), False
    for sequence in sorted(numbered):
        packet, timestamp = numbered[sequence]
        expected, after_loss = sequence + 1, after_loss or sequence != expected
        if packet.pcm:
            yield _Piece(packet, timestamp, after_loss)
            after_loss = False


def _runs(pieces: Iterator[_Piece]) -> list[list[_Piece]]:
    """A sender's clock may jump, as when it changes from the microphone to a file. Each run is placed by itself."""
    runs: list[list[_Piece]] = []
    for piece in pieces:
        last = runs[-1][-1] if runs else None
        if last and (piece.start == last.start + last.length or abs(piece.transit - last.transit) < _JUMP_S):
            runs[-1].append(piece)
        else:
            runs.append([piece])
    return runs


def _placed(run: list[_Piece]) -> Iterator[tuple[_Piece, float, bool, float]]:
    """The quickest packet sets the time, so jitter moves nothing. A sender that falls behind for good has slipped."""
    quickest_to_come = list(accumulate((each.transit for each in reversed(run)), min))[::-1]
    transit, quickest_so_far = quickest_to_come[0], run[0].transit
    for piece, quickest in zip(run, quickest_to_come, strict=True):
        slipped = quickest - transit > _SLIP_S and run[-1].packet.arrived - piece.packet.arrived > _SLIP_LASTS_S
        if slipped:
            transit, quickest_so_far = quickest, piece.transit
        # With no punctual packet before it, a late packet cannot be told from a sender that runs ahead.
        quickest_so_far = min(quickest_so_far, piece.transit)
        yield piece, transit, slipped, max(quickest_so_far, quickest) - transit
