"""Severs one link at one step of a run: STOPBENCH_VIRTUAL_CUT="LINK silent|unplugged STEP".

A step is a change that the radio sees: power on or off, the end of its start, a call that comes or goes.
"""

import asyncio
import os

from bench.virtual.radio import Radio
from bench.virtual.site import Site

_LOOK_EVERY_S = 0.01


def arm(site: Site, radio: Radio) -> None:
    if order := os.environ.get("STOPBENCH_VIRTUAL_CUT"):
        link, manner, step = order.split()
        task = asyncio.create_task(_cut(site, radio, link, manner == "unplugged", int(step)))
        site.cleanup.callback(task.cancel)


async def _cut(site: Site, radio: Radio, link: str, unplugged: bool, step: int) -> None:
    def state() -> object:
        return radio.powered, radio.ready, radio.ready and frozenset(radio.known.calls)

    for _ in range(step):
        before = state()
        while state() == before:
            await asyncio.sleep(_LOOK_EVERY_S)
    site.links[link](unplugged)
    (site.folder / "cut").touch()
