"""COUNT FILE: the seconds that OpenHTF takes for that many measured phases. It runs in OpenHTF's own environment."""

import sys
import time

import openhtf as htf
from openhtf.output.callbacks import json_factory
from openhtf.util import console_output


@htf.measures(htf.Measurement("voltage").in_range(maximum=10))
def measure_voltage(test):
    test.measurements.voltage = 5


def run(count, path):
    began = time.perf_counter()
    test = htf.Test(*[measure_voltage] * count)
    test.add_output_callbacks(json_factory.OutputToJSON(path))
    if not test.execute(test_start=lambda: "device"):
        sys.exit("the test did not pass")
    return time.perf_counter() - began


count, path = int(sys.argv.pop(1)), sys.argv.pop(1)
console_output.CLI_QUIET = True
run(1, path)  # the first pays for the imports
print(run(count, path))
