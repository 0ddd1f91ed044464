"""The radio's panel on CAN, and both contacts of the brake relay on Modbus RTU."""

import asyncio
import re
from pathlib import Path

from bench.virtual.can_head import CanHead
from bench.virtual.relay_module import RtuCable
from bench.virtual.rig import Rig
from bench.virtual.site import Site

_PROFILE = """
can_panel:
  dbc: radio.dbc
  press_s: 0.02
  serial: {characters: [Identity.Serial0, Identity.Serial1, Identity.Serial2]}
  software: {values: [Identity.Major, Identity.Minor], separator: .}
  display: {characters: [Display.Text0, Display.Text1, Display.Text2, Display.Text3, Display.Text4]}
  loudspeaker: Status.Loudspeaker
  mode: Status.Mode
  brake_demand: Status.BrakeDemand
  modes: {train: TRAIN, shunting: SHUNT, trs: TRS, simplex: SIMPLEX}
  set_mode: {message: ModeRequest, signals: {Mode: "{mode}"}}
  press: {message: Keypad, signals: {Key: "{key}"}}
  release: {message: Keypad, signals: {Key: NONE}}
  dial: {digit: "D{digit}", call: CALL}
  keys: {hang_up: END, speed_dial: [F1, F2, F3, F4]}
"""


def _with_the_keys_of_the_dbc(profile: str) -> str:
    one_name = re.sub(r"\{down: (\w+)_DOWN, up: \w+\}", r"\1", profile)
    return re.sub(r"\[VOLUME, (\d)", r"[VOLUME, D\1", one_name)


async def wire(site: Site) -> None:
    rig = Rig(site)
    rig.attach_emulator()

    head = CanHead(rig.radio, rig.control_head)
    site.cleanup.callback(asyncio.create_task(head.run()).cancel)
    site.links["can"] = head.cable.sever
    site.copy(Path(__file__).parent.with_name("radio.dbc"))
    profile = site.folder / "radio.yaml"
    profile.write_text(_with_the_keys_of_the_dbc(profile.read_text("utf-8")) + _PROFILE, "utf-8")
    site.resource("CanBus", interface="slcan", channel=head.cable.path, bitrate=250000, options={"sleep_after_open": 0})
    site.driver("CanPanelDriver")

    line = RtuCable(rig.relay_module)
    site.links["sensor"] = line.sever
    site.resource("RawSerialPort", name="sensor", port=line.path, speed=115200)
    site.driver(
        "ModbusRTUBrakeDriver",
        bindings={"port": "sensor"},
        address=0,
        other_address=1,
        braking_when="open",
        **site.polling,
    )
    await rig.attach_supply()
