"""The fully automatic bench: the module emulator, a service port, a relay module, a supply and instruments."""

from bench.virtual import card, rf_tester
from bench.virtual.rig import Rig
from bench.virtual.site import Site


async def wire(site: Site) -> None:
    rig = Rig(site)
    rig.attach_emulator()
    rig.attach_service_port()
    await rig.attach_relay_module()
    await rig.attach_supply()
    await card.attach(site)
    await rf_tester.attach(site, rig.radio)
