"""Fixtures built from procedures' shared steps. A plugin, so that a depot's file gets them too. PYTEST_DONT_REWRITE"""

import pytest

from bench.procedures import Brake, Checks, Network, Panel, Radio
from testplans.steps import Steps


@pytest.fixture
def steps(radio: Radio, network: Network, brake: Brake, panel: Panel, check: Checks) -> Steps:
    return Steps(radio, network, brake, panel, check)
