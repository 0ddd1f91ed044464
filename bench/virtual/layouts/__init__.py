"""The virtual benches. Each module here is one, and sets it up in `async def wire(site)`."""

from pkgutil import iter_modules

LAYOUTS = [each.name for each in iter_modules(__path__)]
DEFAULT_LAYOUT = "serial"
