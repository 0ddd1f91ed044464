"""A dispatcher terminal with a service port. The exchange that it calls is the bench's own."""

from pathlib import Path

from bench.virtual.site import Site
from bench.virtual.terminal import desk, voice


async def wire(site: Site) -> None:
    terminal = desk.Desk(site.faults, site.variant)
    await terminal.phone.start()
    host, port = terminal.phone.exchange
    site.driver("SipExchangeDriver", host=host, port=port)
    site.resource("RawSerialPort", name="service", port=terminal.cable.path, speed=115200)
    site.driver("SerialPanelDriver", bindings={"port": "service"})
    site.options["terminal"] = site.copy(Path(desk.__file__).with_name("terminal.yaml"))
    voice.save(site.folder / "stop.wav", voice.STOP_ANNOUNCEMENT)
    voice.save(site.folder / "test.wav", voice.TEST_ANNOUNCEMENT)
