"""The pytest fixtures and markers of procedures. PYTEST_DONT_REWRITE"""

import pytest

from bench.inspection import Inspection
from bench.marks import MARKERS
from bench.procedures import Brake, Checks, Network, Panel, Power, Radio

INSPECTION = pytest.StashKey[Inspection]()


def pytest_configure(config: pytest.Config) -> None:
    for marker in MARKERS:
        config.addinivalue_line("markers", marker)


@pytest.fixture
def radio(request: pytest.FixtureRequest) -> Radio:
    if request.node.get_closest_marker("procedure") is None or INSPECTION not in request.config.stash:
        pytest.fail("This fixture serves functions marked with @procedure, run with --lg-env FILE.", pytrace=False)
    return request.config.stash[INSPECTION].radio


@pytest.fixture
def network(radio: Radio) -> Network:
    return radio._network


@pytest.fixture
def brake(radio: Radio) -> Brake:
    return radio._brake


@pytest.fixture
def panel(radio: Radio) -> Panel:
    return radio._panel


@pytest.fixture
def power(radio: Radio) -> Power:
    return radio._power


@pytest.fixture
def check(radio: Radio) -> Checks:
    return radio._check
