"""A brake-relay contact on a discrete input of a Modbus TCP module."""

import logging
from typing import Annotated
from urllib.parse import urlsplit

import attrs
from labgrid import target_factory
from labgrid.resource import Resource
from pydantic import AfterValidator, Field
from pymodbus.client import ModbusTcpClient
from pymodbus.exceptions import ModbusException

from drivers.base import setting
from drivers.brake.polled import PolledBrakeDriver
from drivers.errors import BenchError, SettingError

_DEFAULT_PORT = 502
_TIMEOUT_S = 3

# Without a handler, pymodbus prints its own version of each error over the console.
logging.getLogger("pymodbus").addHandler(logging.NullHandler())


def _endpoint(host: str) -> tuple[str, int]:
    try:
        parts = urlsplit(f"//{host}")
        if parts.hostname and parts.netloc == host and parts.port != 0 and " " not in host:
            return parts.hostname, parts.port or _DEFAULT_PORT
    except ValueError:
        pass
    raise SettingError("write HOST or HOST:PORT", "zapište ve tvaru ADRESA nebo ADRESA:PORT")


def _checked_host(host: str) -> str:
    _endpoint(host)
    return host


@target_factory.reg_resource
@attrs.define(eq=False, slots=False)
class ModbusTCPInput(Resource):
    host: str = setting(Annotated[str, AfterValidator(_checked_host)])
    address: int = setting(Annotated[int, Field(ge=0, le=0xFFFF)])
    device_id: int = setting(Annotated[int, Field(ge=0, le=255)], default=1)


@target_factory.reg_driver
@attrs.define(eq=False, slots=False)
class ModbusBrakeDriver(PolledBrakeDriver):
    bindings = {"input": ModbusTCPInput}  # noqa: RUF012
    input: ModbusTCPInput = attrs.field(init=False, repr=False)

    @property
    def description(self) -> str:
        return f"Modbus TCP {self.input.host}, device_id {self.input.device_id}, address {self.input.address}"

    def on_activate(self) -> None:
        host, port = _endpoint(self.input.host)
        self._client = ModbusTcpClient(host, port=port, timeout=_TIMEOUT_S, retries=0)
        try:
            super().on_activate()
        except BenchError:
            self._client.close()  # type: ignore[no-untyped-call]
            raise

    def on_deactivate(self) -> None:
        super().on_deactivate()
        self._client.close()  # type: ignore[no-untyped-call]

    def _contact_closed(self) -> bool:
        try:
            answer = self._client.read_discrete_inputs(self.input.address, count=1, device_id=self.input.device_id)
        except (ModbusException, OSError) as error:
            raise BenchError(
                f"The brake sensor ({self.description}) does not answer. Check its cable, power and address.",
                f"Snímač brzdy ({self.description}) neodpovídá. Zkontrolujte kabel, napájení a adresu.",
            ) from error
        if answer.isError() or not answer.bits:
            raise BenchError(
                f"The brake sensor ({self.description}) refuses to read that input. Check device_id and address.",
                f"Snímač brzdy ({self.description}) odmítá tento vstup přečíst. Zkontrolujte device_id a address.",
            )
        return answer.bits[0]
