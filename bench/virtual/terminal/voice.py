"""The virtual terminal's sounds. Its announcements are synthetic syllables, not words, so that no voice is needed."""

import wave
from pathlib import Path

import numpy as np

RATE = 8000

_FORMANTS = {"a": (750, 1300), "e": (500, 1900), "i": (300, 2400), "o": (480, 850), "u": (330, 700)}
_SYLLABLE_S, _GAP_S = 0.14, 0.03


def _pcm(samples: np.ndarray, peak: float) -> bytes:
    return bytes((samples / np.abs(samples).max() * peak).astype("<i2").tobytes())


def silence(seconds: float) -> bytes:
    return bytes(2 * round(seconds * RATE))


def beep(seconds: float) -> bytes:
    return _pcm(np.sin(2 * np.pi * 1000 * np.arange(round(seconds * RATE)) / RATE), 8000)


def _syllable(vowel: str, pitch: float) -> bytes:
    time = np.arange(round(_SYLLABLE_S * RATE)) / RATE
    harmonics = np.arange(1, 3400 // pitch)[:, None] * pitch
    weights = sum(1 / (1 + ((harmonics - formant) / 120) ** 2) for formant in _FORMANTS[vowel])
    falling = time * (1 - 0.5 * time)
    envelope = np.sin(np.pi * time / _SYLLABLE_S) ** 0.4
    return _pcm((weights * np.sin(2 * np.pi * harmonics * falling + harmonics)).sum(axis=0) * envelope, 12000)


def _say(vowels: str, pitch: float) -> bytes:
    """A space is a pause."""
    sounds = (silence(2 * _SYLLABLE_S) if each == " " else _syllable(each, pitch) for each in vowels)
    return silence(_GAP_S).join(sounds)


STOP_ANNOUNCEMENT = _say("oo eia o", 125)
TEST_ANNOUNCEMENT = _say("oia ue ae", 125)
DISPATCHER = _say("eaiu", 190) + silence(_GAP_S)


def save(path: Path, pcm: bytes) -> None:
    with wave.open(str(path), "wb") as file:
        file.setparams((1, 2, RATE, 0, "NONE", ""))
        file.writeframes(pcm)
