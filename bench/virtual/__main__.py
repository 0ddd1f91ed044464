"""The process behind `--bench virtual`: LAYOUT FITMENT VARIANT [FAULT...]. It ends when its standard input does."""

import sys
from contextlib import suppress

from bench.virtual.server import serve

with suppress(BrokenPipeError):  # whoever asked for it was interrupted before it was up
    serve(tuple(sys.argv[4:]), sys.argv[3], sys.argv[2], until_input_ends=True, layout=sys.argv[1])
