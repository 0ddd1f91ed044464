"""All that a procedure needs. docs/procedures.md shows how to write one."""

from bench.judging.brake import Brake
from bench.judging.checks import Checks
from bench.judging.duties.cab import Cab
from bench.judging.duties.calls import Calls
from bench.judging.duties.registration import Registration
from bench.judging.duties.settings import Settings
from bench.judging.duties.supply import Supply
from bench.judging.duties.transmitter import Transmitter
from bench.judging.guide import Guide
from bench.judging.network import Network, StartedCall
from bench.judging.panel import Panel
from bench.judging.power import Power
from bench.judging.radio import Radio
from bench.judging.sim import Sim
from bench.judging.terminal import Terminal
from bench.judging.terminal.connection import Connection
from bench.judging.terminal.exchange import Exchange
from bench.marks import case, clauses, procedure
from drivers.gsmr.calls import EMERGENCY_CALL, STOP_BROADCAST, TEST_BROADCAST, Call, Service
from drivers.gsmr.network import GSMR_CZ, Plmn
from reports.record import Limit
from reports.text import Text

__all__ = [
    "EMERGENCY_CALL",
    "GSMR_CZ",
    "STOP_BROADCAST",
    "TEST_BROADCAST",
    "Brake",
    "Cab",
    "Call",
    "Calls",
    "Checks",
    "Connection",
    "Exchange",
    "Guide",
    "Limit",
    "Network",
    "Panel",
    "Plmn",
    "Power",
    "Radio",
    "Registration",
    "Service",
    "Settings",
    "Sim",
    "StartedCall",
    "Supply",
    "Terminal",
    "Text",
    "Transmitter",
    "case",
    "clauses",
    "procedure",
]
