"""The radio with its own module, on a cable to the RF tester that serves as its network."""

from bench.virtual.own_module import OwnModule
from bench.virtual.rf_tester import RfTester
from bench.virtual.rig import Rig
from bench.virtual.site import Site

_GROUP_CALLS = """
group_calls:
  start_group: ["VGCS:START {group},{area},{priority}"]
  end_group: ["VGCS:END {group},{area}"]
  start_broadcast: ["VBS:START {group},{area},{priority}"]
  end_broadcast: ["VBS:END {group},{area}"]
  delay_s: [0, 0.02]
"""


async def wire(site: Site) -> None:
    rig = Rig(site)
    rig.attach_service_port()
    await rig.attach_relay_module()
    await rig.attach_supply()
    await RfTester(rig.radio, OwnModule(rig.radio)).attach(site)
    site.extend("rf-tester.yaml", _GROUP_CALLS)
