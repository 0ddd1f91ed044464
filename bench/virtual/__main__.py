"""The process behind `--bench virtual`: FITMENT VARIANT [FAULT...]. It ends when its standard input does."""

import sys

from bench.virtual.server import serve

serve(tuple(sys.argv[3:]), sys.argv[2], sys.argv[1], until_input_ends=True)
