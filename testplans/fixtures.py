"""Fixtures built from procedures' shared steps. A plugin, so that a depot's file gets them too. PYTEST_DONT_REWRITE"""

import pytest

from bench.procedures import Brake, Checks, Inquiry, Network, Panel, Power, Radio, Stage
from testplans.holding import Holding
from testplans.steps import Steps
from testplans.trials import Trials


@pytest.fixture
def steps(radio: Radio, network: Network, brake: Brake, panel: Panel, check: Checks) -> Steps:
    return Steps(radio, network, brake, panel, check)


@pytest.fixture
def trials(steps: Steps, stage: Stage, inquiry: Inquiry, power: Power) -> Trials:
    return Trials(steps, stage, inquiry, power)


@pytest.fixture
def holding(steps: Steps, stage: Stage) -> Holding:
    return Holding(steps, stage)
