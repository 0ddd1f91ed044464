"""The card alone, behind this computer's pcscd. It needs pyscard, and pcscd running with vpcd."""

from bench.virtual import card
from bench.virtual.site import Site


async def wire(site: Site) -> None:
    card.attach_through_pcscd(site)
