"""The record on disk: one JSON entry to a line, only ever appended to."""

import hashlib
import json
import os
from datetime import datetime
from pathlib import Path

from pydantic import TypeAdapter

from reports.errors import RecordError
from reports.record import FORMAT, Entry, Header, Record, Seal, Transcript
from reports.text import Text

_ENTRY: TypeAdapter[Entry] = TypeAdapter(Entry)


class Journal:
    def __init__(self, path: Path, header: Header) -> None:
        self.path = path
        self.record = Record(header, [])  # what has reached the disk, without the transcripts
        self._failure: RecordError | None = None
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            self._file = path.open("xb", buffering=0)
            for folder in list(path.resolve().parents)[:3]:
                sync_folder(folder)
        except OSError as error:
            raise _unwritable(path, error) from error
        self.append(header)

    def append(self, *entries: Entry) -> None:
        """Return once the entries are on disk."""
        if self._failure is not None:
            raise self._failure  # nothing may follow a torn line
        data = b"".join(entry.model_dump_json().encode() + b"\n" for entry in entries)
        try:
            unwritten = memoryview(data)
            while unwritten:
                unwritten = unwritten[self._file.write(unwritten) :]
            os.fsync(self._file.fileno())
        except OSError as error:
            self._failure = _unwritable(self.path, error)
            raise self._failure from error
        self.record.entries += [entry for entry in entries if not isinstance(entry, Header | Transcript)]

    def seal(self, interrupted: bool) -> None:
        with self._file:
            # Read back, not kept as a running sum, which a signal could leave one entry behind.
            digest = hashlib.sha256(_read(self.path)).hexdigest()
            self.append(Seal(ended=datetime.now().astimezone(), interrupted=interrupted, sha256=digest))


def sync_folder(folder: Path) -> None:
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise RecordError(
            Text(f"Cannot read the record {path}: {error.strerror}.", f"Nelze číst záznam {path}: {error.strerror}.")
        ) from error


def read_record(path: Path) -> Record:
    """A last line that a crash tore is left out, and the record then has no seal."""
    *lines, rest = _read(path).split(b"\n")
    _refuse_later_format(path, lines)
    entries: list[Entry] = []
    digest = hashlib.sha256()
    for number, line in enumerate(lines, start=1):
        try:
            entry = _ENTRY.validate_json(line)
        except ValueError:
            raise _damaged(path, number) from None
        if isinstance(entry, Header) != (number == 1):
            raise _damaged(path, number)
        if isinstance(entry, Seal) and (entry.sha256 != digest.hexdigest() or number < len(lines) or rest):
            raise RecordError(
                Text(f"The record {path} was changed after it was sealed.", f"Záznam {path} byl po uzavření změněn.")
            )
        digest.update(line + b"\n")
        entries.append(entry)
    if not entries or not isinstance(header := entries[0], Header):
        raise _damaged(path, 1)
    return Record(header, entries[1:])


def _refuse_later_format(path: Path, lines: list[bytes]) -> None:
    try:
        later = (version := json.loads(lines[0])["format"]) > FORMAT
    except (LookupError, TypeError, ValueError):
        raise _damaged(path, 1) from None
    if later:
        raise RecordError(
            Text(
                f"The record {path} has format {version}. It needs a newer stopbench.",
                f"Záznam {path} má formát {version}. Vyžaduje novější stopbench.",
            )
        )


def _damaged(path: Path, line: int) -> RecordError:
    return RecordError(
        Text(f"The record {path} is damaged at line {line}.", f"Záznam {path} je poškozen na řádku {line}.")
    )


def _unwritable(path: Path, error: OSError) -> RecordError:
    return RecordError(
        Text(
            f"Cannot write the record {path}: {error.strerror}. Check the archive's folder and its free space.",
            f"Nelze zapsat záznam {path}: {error.strerror}. Zkontrolujte složku archivu a volné místo.",
        )
    )
