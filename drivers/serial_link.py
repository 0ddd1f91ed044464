"""A serial port whose every failure names the cable."""

import errno
import termios
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import attrs
import serial
from labgrid.resource import NetworkSerialPort

from drivers.base import BenchDriver
from drivers.errors import BenchError
from drivers.timeline import Moment, Timeline, now

_READ_TIMEOUT_S = 0.01
_WRITE_TIMEOUT_S = 0.2
_BITS_PER_BYTE = 10
_PORT_ERRORS = (OSError, termios.error)  # SerialException is an OSError; termios.error is not
_MENDS = {
    errno.ENOENT: ("Check the cable and the port's name.", "Zkontrolujte kabel a název portu."),
    errno.EACCES: ("Join the group dialout and log in again.", "Přidejte se do skupiny dialout a znovu se přihlaste."),
    errno.EAGAIN: ("Another program has it open.", "Používá jej jiný program."),
    errno.EBUSY: ("Another program has it open.", "Používá jej jiný program."),
}


def address_of(port: Any) -> str:
    if isinstance(port, NetworkSerialPort):
        scheme = "socket" if port.protocol == "raw" else "rfc2217"
        return f"{scheme}://{port.host}:{port.port}"
    return str(port.port)


@attrs.define(eq=False, slots=False)
class SerialPortDriver(BenchDriver):
    bindings = {"port": {"SerialPort", "NetworkSerialPort"}}  # noqa: RUF012
    port: Any = attrs.field(init=False, repr=False)

    @property
    def description(self) -> str:
        return f"{address_of(self.port)}, {self.port.speed} Bd"


class SerialLink:
    def __init__(self, link: str, port: Any, timeline: Timeline) -> None:
        self._link, self._timeline = link, timeline
        self.name = f"{port.name or link} ({address_of(port)})"
        self._wire_free_at = 0.0
        try:
            self._serial = serial.serial_for_url(
                address_of(port), port.speed, timeout=_READ_TIMEOUT_S, exclusive=True, do_not_open=True
            )
            if isinstance(self._serial, serial.Serial):  # the RFC 2217 client refuses a write timeout
                self._serial.write_timeout = _WRITE_TIMEOUT_S
            self._serial.open()
        except (*_PORT_ERRORS, ValueError) as error:
            en, cs = _MENDS.get(getattr(error, "errno", None) or 0, (str(error), str(error)))
            raise BenchError(
                f"Cannot open the serial port {self.name}. {en}", f"Nelze otevřít sériový port {self.name}. {cs}"
            ) from error

    def read(self) -> bytes:
        """What has arrived, after a short wait if nothing has."""
        with self._naming_the_cable():
            data: bytes = self._serial.read(1)
            if data:
                data += self._serial.read(self._serial.in_waiting)
        return self._transcribed(data)

    def drain(self) -> None:
        with self._naming_the_cable():
            self._transcribed(self._serial.read(self._serial.in_waiting))

    def write(self, data: bytes) -> Moment | None:
        """When the last byte left. None if the far end takes no more, as a pty does that nobody reads."""
        began = now()
        with self._naming_the_cable():
            try:
                self._serial.write(data)
            except serial.SerialTimeoutException:
                self._serial.reset_output_buffer()
                return None
        # The write returns once the bytes are queued, perhaps behind earlier ones.
        self._wire_free_at = max(now(), self._wire_free_at) + len(data) * _BITS_PER_BYTE / self._serial.baudrate
        self._timeline.transcribe(self._link, "to_device", data)
        return Moment(began, self._wire_free_at)

    def close(self) -> None:
        with suppress(*_PORT_ERRORS):
            self._serial.close()

    def _transcribed(self, data: bytes) -> bytes:
        if data:
            self._timeline.transcribe(self._link, "from_device", data)
        return data

    @contextmanager
    def _naming_the_cable(self) -> Iterator[None]:
        try:
            yield
        except _PORT_ERRORS as error:
            raise BenchError(
                f"The serial link {self.name} broke. Check its cable and adapter.",
                f"Sériové spojení {self.name} se přerušilo. Zkontrolujte kabel a převodník.",
            ) from error
