"""An SCPI instrument behind pyvisa."""

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Annotated

import attrs
import pyvisa
from labgrid import target_factory
from labgrid.resource import Resource
from pydantic import AfterValidator
from pyvisa.resources import MessageBasedResource

from drivers.base import setting
from drivers.errors import BenchError, SettingError
from drivers.timeline import Timeline

_TIMEOUT_MS = 3000
_NOT_A_NUMBER = 9.9e37  # SCPI's infinity; its NaN is just above


def _visa_address(address: str) -> str:
    try:
        pyvisa.rname.parse_resource_name(address)
    except ValueError:
        example = "TCPIP::192.0.2.1::5025::SOCKET"
        raise SettingError(f"not a VISA address such as {example}", f"není adresa VISA, jako je {example}") from None
    return address


@target_factory.reg_resource
@attrs.define(eq=False, slots=False)
class VisaInstrument(Resource):
    """labgrid's own resource appends ::INSTR to the address, which rules out raw sockets."""

    address: str = setting(Annotated[str, AfterValidator(_visa_address)])
    backend: str = setting(str, default="@py")


class ScpiLink:
    def __init__(self, link: str, instrument: VisaInstrument, timeline: Timeline) -> None:
        self._link, self._instrument, self._timeline = link, instrument, timeline
        self._session: MessageBasedResource | None = None

    def write(self, command: str) -> None:
        with self._talking(command) as session:
            session.write(command)

    def query(self, command: str) -> str:
        with self._talking(command) as session:
            answer = session.query(command).strip()
        self._timeline.transcribe(self._link, "from_device", answer.encode())
        if not answer:
            raise self._unusable(command, answer)
        return answer

    def query_number(self, command: str) -> float:
        answer = self.query(command)
        try:
            number = float(answer.rstrip("VA "))
        except ValueError:
            raise self._unusable(command, answer) from None
        if not math.isfinite(number) or abs(number) >= _NOT_A_NUMBER:
            raise self._unusable(command, answer)
        return number

    def close(self) -> None:
        """Close this session only: the resource manager is shared by all instruments."""
        session, self._session = self._session, None
        if session is not None:
            with suppress(pyvisa.Error, OSError):
                session.close()

    @contextmanager
    def _talking(self, command: str) -> Iterator[MessageBasedResource]:
        self._timeline.transcribe(self._link, "to_device", command.encode())
        try:
            self._session = self._session or self._open()
            yield self._session
        except BaseException as error:
            self.close()  # or a late answer would go to the next query
            if not isinstance(error, Exception):
                raise
            # pyvisa-py raises even a bare Exception when it cannot connect.
            address = self._instrument.address
            raise BenchError(
                f"The {self._link} {address} does not answer {command}. Check its cable and address. ({error})",
                f"Přístroj {address} ({self._link}) neodpovídá na {command}. Zkontrolujte kabel a adresu. ({error})",
            ) from error

    def _open(self) -> MessageBasedResource:
        session = pyvisa.ResourceManager(self._instrument.backend).open_resource(
            self._instrument.address, open_timeout=_TIMEOUT_MS
        )
        if not isinstance(session, MessageBasedResource):
            session.close()
            raise TypeError("not an instrument that takes text commands")
        session.read_termination = session.write_termination = "\n"
        session.timeout = _TIMEOUT_MS
        session.encoding = "latin-1"
        return session

    def _unusable(self, command: str, answer: str) -> BenchError:
        address = self._instrument.address
        return BenchError(
            f"The {self._link} {address} answered {command} with {answer!r}, which is no reading.",
            f"Přístroj {address} ({self._link}) odpověděl na {command} hodnotou {answer!r}, kterou nelze použít.",
        )
