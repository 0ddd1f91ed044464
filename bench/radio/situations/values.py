"""The values that a situation can take."""

from enum import Enum

from drivers.profiles.radio import Mode
from reports.text import tr, tr_in


class Order(Enum):
    """How the two calls come."""

    SETTLED = tr("499 once the radio has settled into 299")
    AT_ONCE = tr("499 at once after the join")
    LATE = tr("499 late_s after 299")
    TOGETHER = tr("both calls together")
    BROADCAST_FIRST = tr("499 first")
    BROADCAST_LONG_BEFORE = tr("299 late_s after 499")
    JOIN_REFUSED = tr("the join refused at first")
    INTO_COVERAGE = tr("coming into coverage during the calls")
    POWER_ON = tr("switched on during the calls")
    BROADCAST_ENDED = tr("499 ended before 299")
    EMERGENCY_ENDED = tr("299 ended before 499")


class Happening(Enum):
    """Something that the driver or the network does: before the calls, between them, or after STOP."""

    HANG_UP = tr_in("values", "the hang-up key")
    TALKING = tr("PTT held down")
    DIGITS = tr("digits typed")
    MENU = tr("a menu open")
    SPEED_DIAL = tr("a speed-dial key")
    ANSWER_KEY = tr("the answer key")
    ANSWERING = tr("the answer key while a call rings")
    EMERGENCY_BUTTON = tr("the emergency button")
    NETWORK_CHOICE = tr("the driver's choice of GSM-R CZ")
    OTHER_ARMED_MODE = tr("a change between train mode and nested simplex, and back")
    OWN_GROUP_CALL = tr("the driver's own group call 200")
    SHUNTING_EMERGENCY_CALL = tr("the group call 599")
    TRAIN_NUMBER = tr("a train number registered")
    OWN_EMERGENCY_CALL = tr("the driver's own 299")
    REFUSED_EMERGENCY_CALL = tr("a 299 of the driver that the network refuses")
    OUTGOING_CALL = tr("an outgoing call")
    INCOMING_CALL = tr("an answered call")
    RINGING = tr("a call that rings")
    GROUP_CALL = tr("the group call 200")
    BROADCAST = tr("the broadcast 200")
    ANOTHER_TALKS = tr("another party talking in 299")
    DIALLING_STOP = tr("an attempt to dial 499")
    EMERGENCY_CALL = tr("a 299 alone")
    STRAY_EMERGENCY_CALL = tr("a 299 of another area")
    STOP_BROADCAST = tr("a 499 alone")
    STRAY_BROADCAST = tr("a 499 of another area")
    TEST_BROADCAST = tr("the test broadcast 477")
    TEST_CALL = tr("a 299 with the test broadcast 477")
    SECOND_STOP = tr("a second STOP")
    SHUNTING = tr("a change to shunting mode")
    TRS = tr("a change to TRS mode")
    SIMPLEX = tr("a change to nested simplex")
    CELL_CHANGE = tr("a change of cell")
    NO_COVERAGE = tr("the loss of coverage")
    ABROAD = tr("a foreign GSM-R network")
    PUBLIC_NETWORK = tr("a public network")
    CALLS_IN_SHUNTING = tr("both calls in shunting mode")
    CALLS_IN_TRS = tr("both calls in TRS mode")
    CALLS_IN_PUBLIC = tr("both calls in a public network")
    START_IN_299 = tr("a start during 299")
    START_IN_499 = tr("a start during 499")


_H = Happening

# What the driver is in the middle of when the first call comes.
ACTIVITIES = (_H.OUTGOING_CALL, _H.INCOMING_CALL, _H.RINGING, _H.GROUP_CALL, _H.OWN_GROUP_CALL, _H.DIGITS, _H.MENU)
# Between the two calls, in this order. The lasting ones come after the pause, and all but 477 then go on.
LASTING = (_H.TEST_BROADCAST, _H.STRAY_BROADCAST, _H.DIGITS, _H.MENU, _H.TALKING, _H.ANOTHER_TALKS)
# A radio may leave 299 on these. It then gets a new one, so they come first.
MAY_END_299 = (
    *(_H.NO_COVERAGE, _H.SPEED_DIAL, _H.HANG_UP, _H.STRAY_EMERGENCY_CALL),
    *(_H.EMERGENCY_BUTTON, _H.OTHER_ARMED_MODE),
)
MEANWHILE = (*MAY_END_299, _H.ANSWERING, _H.CELL_CHANGE, *LASTING)
# While both calls run. Each makes the radio register anew, which must not switch STOP on.
DURING = (_H.CELL_CHANGE, _H.NO_COVERAGE)
HISTORY = (
    *(_H.EMERGENCY_CALL, _H.STOP_BROADCAST, _H.TEST_CALL, _H.OUTGOING_CALL, _H.GROUP_CALL, _H.TRAIN_NUMBER),
    *(_H.STRAY_BROADCAST, _H.OWN_EMERGENCY_CALL, _H.BROADCAST, _H.DIALLING_STOP),
    *(_H.OWN_GROUP_CALL, _H.SHUNTING_EMERGENCY_CALL, _H.NETWORK_CHOICE),
    *(_H.SHUNTING, _H.TRS, _H.SIMPLEX, _H.CELL_CHANGE, _H.NO_COVERAGE, _H.ABROAD, _H.PUBLIC_NETWORK),
)
MODES: dict[Happening, Mode] = {_H.SHUNTING: "shunting", _H.TRS: "trs", _H.SIMPLEX: "simplex"}
STARTS = (_H.START_IN_299, _H.START_IN_499)
INHIBITED_CALLS = (_H.CALLS_IN_SHUNTING, _H.CALLS_IN_TRS, _H.CALLS_IN_PUBLIC)
KEYS = (_H.HANG_UP, _H.TALKING, _H.DIGITS, _H.MENU, _H.SPEED_DIAL, _H.ANSWER_KEY)
DISTURBANCES = (*KEYS, _H.INCOMING_CALL, _H.SECOND_STOP, *HISTORY)

# Lowest, highest, beyond 16 bits, holding a group's digits, the ends of 16 bits, and one that is no octal number.
AREAS = ("00001", "99999", "70000", "12499", "65535", "65536", "00809")
PRIORITIES = (0, 1, 2, 3, 4, None)
# The location area code and the cell id: lowest, highest, and the groups' numbers in hexadecimal and in decimal.
CELLS = ((0x0001, 0x0000), (0xFFFD, 0xFFFF), (0x0499, 0x0299), (499, 299))
