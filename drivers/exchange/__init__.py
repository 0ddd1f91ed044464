"""The exchange that a dispatcher terminal calls."""

from drivers.exchange.sip import SipExchangeDriver

__all__ = ["SipExchangeDriver"]
