"""An RF tester: it measures the radio's transmitter, and may serve as its network."""

from drivers.rf.tester import RfTesterDriver

__all__ = ["RfTesterDriver"]
