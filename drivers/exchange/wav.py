"""Sound files, as telephone-band samples."""

import os
from pathlib import Path

import numpy as np
import soundfile  # type: ignore[import-untyped]

from drivers.errors import BenchError, SettingError
from drivers.exchange.sound import RATE, Samples

_LONGEST_S = 60
_FAINTEST_PEAK = 0.01


def read_wav(path: Path) -> Samples:
    """At any rate, with any number of channels, linear or G.711."""
    if not os.path.isfile(path):  # noqa: PTH113  (Path raises on a name that is too long)
        raise SettingError(f"there is no file {path}", f"soubor {path} neexistuje")
    try:
        with soundfile.SoundFile(path) as file:
            rate, channels = file.samplerate, file.read(_LONGEST_S * file.samplerate + 1, always_2d=True)
    except (soundfile.SoundFileError, OSError):
        raise SettingError(f"{path} cannot be read as a WAV file", f"{path} nelze načíst jako soubor WAV") from None
    if len(channels) > _LONGEST_S * rate:
        raise SettingError(f"{path} is longer than {_LONGEST_S} s", f"{path} je delší než {_LONGEST_S} s")
    mono = np.nan_to_num(channels).mean(axis=1)
    if (length := len(mono) * RATE // rate) == 0 or np.ptp(mono) < 2 * _FAINTEST_PEAK:
        raise SettingError(f"{path} holds no sound", f"{path} neobsahuje žádný zvuk")
    resampled = np.fft.irfft(np.fft.rfft(mono), length) * length / len(mono)
    return np.asarray((resampled * 2**15).clip(-(2**15), 2**15 - 1).round(), np.int16)


def write_wav(path: Path, samples: Samples) -> None:
    try:
        soundfile.write(path, samples, RATE)
    except (soundfile.SoundFileError, OSError) as error:
        raise BenchError(f"Cannot write {path}: {error}", f"Nelze zapsat {path}: {error}") from error
