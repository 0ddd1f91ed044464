"""The automatic bench with its card behind this computer's pcscd. It needs pyscard, and pcscd running with vpcd."""

from bench.virtual import card
from bench.virtual.rig import Rig
from bench.virtual.site import Site


async def wire(site: Site) -> None:
    rig = Rig(site)
    rig.attach_emulator()
    rig.attach_service_port()
    await rig.attach_relay_module()
    await rig.attach_supply()
    card.attach_through_pcscd(site)
