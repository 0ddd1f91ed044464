"""The virtual SIM."""

from bench.virtual.site import Site


async def attach(site: Site) -> None:
    pass
