"""The virtual SIM."""

import socket
import threading
from contextlib import suppress

from bench.virtual.card import vpcd
from bench.virtual.card.chip import Chip
from bench.virtual.card.modem import Modem
from bench.virtual.card.subscription import subscription
from bench.virtual.site import Site

_SELECT_BROADCASTS = bytes.fromhex("026FB3")
_NOTICE_S = 5


async def attach(site: Site) -> None:
    """In a modem, on a pty."""
    chip = Chip(subscription(site.variant, site.faults))

    def answer(command: bytes) -> bytes:
        modem.cable.cut |= "card-reader-cut" in site.faults and command.endswith(_SELECT_BROADCASTS)
        return chip.answer(command)

    modem = Modem(answer)
    site.links["sim"] = modem.cable.sever
    site.resource("RawSerialPort", name="card", port=modem.cable.path, speed=115200)
    site.driver("ModemSimDriver", preloaded=True, bindings={"port": "card"})


def attach_through_pcscd(site: Site) -> None:
    """In the first slot of vpcd. Where that is missing, it is the driver that says so."""
    chip = Chip(subscription(site.variant, site.faults))
    with suppress(OSError):
        reader = site.cleanup.enter_context(socket.create_connection(("127.0.0.1", vpcd.PORT), _NOTICE_S))
        reader.recv(1, socket.MSG_PEEK)  # pcscd has noticed the card
        reader.settimeout(None)
        threading.Thread(target=vpcd.serve, args=(reader, chip.answer, chip.reset), daemon=True).start()
    site.driver("PcscSimDriver", reader=vpcd.NAME, preloaded=True)
