"""The virtual RF tester."""

from bench.virtual.radio import Radio
from bench.virtual.site import Site


async def attach(site: Site, radio: Radio) -> None:
    pass
