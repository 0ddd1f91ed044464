"""DTMF in the audio itself, as a gateway may pass it on."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from drivers.exchange.sound import RATE

_HERTZ = (697, 770, 852, 941, 1209, 1336, 1477, 1633)
_KEYS = ("123A", "456B", "789C", "*0#D")
_BLOCK = 160
_FAINTEST_RMS = 200
_EACH_SHARE, _BOTH_SHARE = 0.12, 0.7
_BLOCKS_IN_A_KEY = 2


@cache
def _waves() -> NDArray[np.complex128]:
    return np.exp(-2j * np.pi * np.outer(_HERTZ, np.arange(_BLOCK)) / RATE)


def _key_in(pcm: bytes) -> str | None:
    block = np.frombuffer(pcm, "<i2").astype(float)
    if (energy := block @ block) < _BLOCK * _FAINTEST_RMS**2:
        return None
    shares = np.abs(_waves() @ block) ** 2 * 2 / _BLOCK / energy
    low, high = shares[:4], shares[4:]
    if min(low.max(), high.max()) < _EACH_SHARE or low.max() + high.max() < _BOTH_SHARE:
        return None
    return _KEYS[low.argmax()][high.argmax()]


class ToneDetector:
    def __init__(self) -> None:
        self._pending = b""
        self._key: str | None = None
        self._blocks = 0

    @property
    def hears_key(self) -> bool:
        return self._key is not None and self._blocks >= _BLOCKS_IN_A_KEY

    def feed(self, pcm: bytes) -> str:
        """The keys that begin in this audio."""
        self._pending += pcm
        keys = ""
        while len(self._pending) >= 2 * _BLOCK:
            key, self._pending = _key_in(self._pending[: 2 * _BLOCK]), self._pending[2 * _BLOCK :]
            self._key, self._blocks = key, self._blocks + 1 if key == self._key else 1
            if key and self._blocks == _BLOCKS_IN_A_KEY:
                keys += key
        return keys
