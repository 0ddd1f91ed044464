"""The brake sensed as the voltage on its valve."""

from bench.virtual.multimeter import COIL_VOLTS, Multimeter
from bench.virtual.rig import Rig
from bench.virtual.site import Site


async def wire(site: Site) -> None:
    rig = Rig(site)
    rig.attach_emulator()
    rig.attach_service_port()
    port = await site.listen(Multimeter(rig.radio.relay).serve, "sensor")
    site.resource("VisaInstrument", name="multimeter", address=f"TCPIP::127.0.0.1::{port}::SOCKET")
    site.driver(
        "MultimeterBrakeDriver",
        bindings={"instrument": "multimeter"},
        braking_when="dead",
        coil_volts=COIL_VOLTS,
        **site.polling,
    )
    await rig.attach_supply()
