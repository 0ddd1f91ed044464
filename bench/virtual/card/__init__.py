"""The virtual SIM."""

from bench.virtual.card.chip import Chip
from bench.virtual.card.modem import Modem
from bench.virtual.card.subscription import subscription
from bench.virtual.site import Site

_SELECT_BROADCASTS = bytes.fromhex("026FB3")


async def attach(site: Site) -> None:
    chip = Chip(subscription(site.variant, site.faults))

    def answer(command: bytes) -> bytes:
        modem.cable.cut |= "card-reader-cut" in site.faults and command.endswith(_SELECT_BROADCASTS)
        return chip.answer(command)

    modem = Modem(answer)
    site.links["sim"] = modem.cable.sever
    site.resource("RawSerialPort", name="card", port=modem.cable.path, speed=115200)
    site.driver("ModemSimDriver", preloaded=True, bindings={"port": "card"})
