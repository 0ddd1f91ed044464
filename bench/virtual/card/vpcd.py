"""Puts the virtual card into vpcd, the virtual reader of pcscd. Each frame is a length of two bytes and a payload."""

import socket
from collections.abc import Callable
from contextlib import suppress

from bench.virtual.card.chip import ATR

NAME, PORT = "Virtual PCD 00 00", 35963  # of its first slot
_GIVE_ATR = b"\x04"  # the other frames of one byte switch the power, or reset


def serve(reader: socket.socket, answer: Callable[[bytes], bytes], reset: Callable[[], None]) -> None:
    """The card is in the reader for as long as the connection lasts."""

    def receive(length: int) -> bytes:
        # vpcd writes a frame in two parts, and the second waits for the first to be acknowledged.
        reader.setsockopt(socket.IPPROTO_TCP, socket.TCP_QUICKACK, 1)
        if len(data := reader.recv(length, socket.MSG_WAITALL)) < length:
            raise ConnectionResetError
        return data

    with suppress(OSError):
        while True:
            frame = receive(int.from_bytes(receive(2)))
            if len(frame) == 1 and frame != _GIVE_ATR:
                reset()
                continue
            reply = ATR if frame == _GIVE_ATR else answer(frame)
            reader.sendall(len(reply).to_bytes(2) + reply)
