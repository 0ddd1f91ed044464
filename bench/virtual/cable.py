"""A serial cable: a pty whose far end the bench opens by its path."""

import asyncio
import os
import re
import tty
from collections.abc import Callable
from contextlib import suppress


class Cable:
    def __init__(self, on_line: Callable[[str], None]) -> None:
        self._on_line = on_line
        # The far end stays open here too, so that the bench can come and go.
        self._near, self._far = os.openpty()
        tty.setraw(self._far)
        os.set_blocking(self._near, False)
        self.path = os.ttyname(self._far)
        self.cut = False
        self._pending = b""
        asyncio.get_running_loop().add_reader(self._near, self._read)

    def send(self, text: str) -> None:
        self.write(text.encode())

    def write(self, data: bytes) -> None:
        if not self.cut:
            with suppress(BlockingIOError):
                os.write(self._near, data)

    def sever(self, unplugged: bool) -> None:
        """The cable falls silent or, with its USB adapter unplugged, the port fails."""
        if unplugged and not self.cut:
            asyncio.get_running_loop().remove_reader(self._near)
            os.close(self._near)
        self.cut = True

    def _read(self) -> None:
        try:
            data = os.read(self._near, 4096)
        except BlockingIOError:
            return
        self._take(data)

    def _take(self, data: bytes) -> None:
        *lines, self._pending = re.split(b"[\r\n]", self._pending[-4096:] + data)
        for line in filter(None, lines):
            if not self.cut:
                self._on_line(line.decode(errors="replace"))
