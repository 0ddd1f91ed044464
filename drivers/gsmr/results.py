"""Final results of a command line (V.250 5.7, 27.007 9.2)."""

from enum import Enum, IntEnum


class Result(IntEnum):
    OK = 0
    RING = 2
    NO_CARRIER = 3
    ERROR = 4


class Cme(Enum):
    NOT_ALLOWED = 3, "operation not allowed"
    NOT_SUPPORTED = 4, "operation not supported"
    NOT_FOUND = 22, "not found"
    DIAL_STRING_TOO_LONG = 26, "dial string too long"
    BAD_DIAL_STRING = 27, "invalid characters in dial string"
    NO_SERVICE = 30, "no network service"
    GROUP_NOT_SUBSCRIBED = 153, "No subscription for group ID"
    GROUP_INACTIVE = 154, "Group Id not activated on SIM"
    NO_NOTIFICATION = 155, "No matching notification"
    CALL_PRESENT = 156, "VBS/VGCS call already present"
    CONGESTION = 157, "Congestion"
    UPLINK_BUSY = 159, "Uplink busy"
    NOT_POSSIBLE = 162, "Operation not applicable or not possible"


class CommandError(Exception):
    """Ends a command line. Without a cause it is a fault of syntax or of a parameter, which is always plain ERROR."""

    def __init__(self, cause: Cme | Result = Result.ERROR) -> None:
        super().__init__(cause.name)
        self.cause = cause
