"""Ways in which correct radios differ. The bench must pass them all."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from bench.virtual.manners import Manners
from bench.virtual.module_habits import MAKERS_COMMANDS, SERVICES, ModuleHabits


class Stage(NamedTuple):
    """A step of the start-up: a command to the module, and then a silence."""

    command: str
    pause_s: float


@dataclass(frozen=True)
class Start:
    boot_s: float = 0.15  # from power to the first command
    before_setup: tuple[Stage, ...] = ()
    after_setup: tuple[Stage, ...] = ()  # the radio takes no call until these are over
    chatters: bool = False  # its boot loader writes to both serial ports
    tries_relay: bool = False  # the relay clicks before the first command
    releases_early: bool = False  # the brake is released with the set-up, before the radio takes calls
    releases_late_s: float = 0.0
    panel_after_s: float | None = None  # from power to the service port's first answer; None: when it is ready


@dataclass(frozen=True)
class Inrush:
    after_s: float
    lasts_s: float
    amps: float


@dataclass(frozen=True)
class Looks:
    """What the display does besides its duty."""

    lag_s: float = 0.0
    blink_s: float = 0.0  # STOP is shown this long, and then hidden this long
    clock: bool = False
    status: str = ""  # always shown, as a train number is


@dataclass(frozen=True)
class Variant:
    setup: str  # decides the echo, the result codes, and whether the operator comes as a name or a number
    polls: bool = False
    waits_for_creg: bool = False
    joins_any_call: bool = False
    contact_bounces: bool = False
    echoes_service_port: bool = False
    stop_text: str = "! STOP !"
    other_call_text: str = "Další hovor"
    answers_by_itself: bool = True
    start: Start = Start()
    looks: Looks = Looks()
    manners: Manners = field(default_factory=Manners)
    module: ModuleHabits = field(default_factory=ModuleHabits)
    capacitors_s: float = 0.0  # how long it runs on with its supply off
    inrush: Inrush | None = None
    reaction_s: float | None = None  # radio.REACTION_S unless given
    heartbeat_s: float = 0.0  # it asks for the signal level this often
    refuses_in_299: frozenset[str] = frozenset()  # of hang-up, mode, menu and dial
    mutes_while_talking: bool = False
    calls_the_digits_499: bool = False  # as a point-to-point call, which is no broadcast
    timing: Mapping[str, float | None] = field(default_factory=dict)  # where its profile differs; None: the default


_RINGING = Variant("ATE1V1+CMEE=1;+CRC=1;+CREG=1;+COPS=3,2")
_AS_IN_THE_EXAMPLE = {
    "boot_s": 10,
    "reaction_s": 1,
    "quiet_s": 1,
    "hold_s": 1,
    "settle_s": 0.6,
    "gap_s": 0.25,
    **dict.fromkeys(("off_s", "late_s", "long_hold_s", "usual_boot_s")),
}

VARIANTS = {
    "ringing": _RINGING,
    "polling": Variant(
        "ate0 +cmee=2",
        polls=True,
        answers_by_itself=False,
        contact_bounces=True,
        stop_text="!STOP!",
        other_call_text="DALSI HOVOR",
    ),
    "eager": Variant(
        "ATE0V0+CRC=1;+CREG=2;+COPS=3,1", waits_for_creg=True, joins_any_call=True, echoes_service_port=True
    ),
    "capacitors": replace(_RINGING, capacitors_s=1.5, timing=_AS_IN_THE_EXAMPLE),
    "pausing": replace(
        _RINGING,
        start=Start(after_setup=(Stage("AT+CREG?;+COPS?", 8),), releases_early=True, panel_after_s=0.15),
        timing=_AS_IN_THE_EXAMPLE | {"boot_s": 20},
    ),
    "strict": replace(
        _RINGING,
        refuses_in_299=frozenset({"hang-up", "mode", "menu", "dial"}),
        mutes_while_talking=True,
        calls_the_digits_499=True,
        looks=Looks(lag_s=0.15, blink_s=0.2, clock=True, status="Os 14990"),
    ),
    "leisurely": replace(
        _RINGING,
        reaction_s=0.3,
        manners=Manners(joins_after_s=0.2, audible_after_s=0.3, changes_mode_in_s=0.2, answers_panel_in_s=0.03),
    ),
    "wilful": replace(
        _RINGING,
        manners=Manners(
            keeps_its_mode=True,
            sets_up_again=True,
            deaf_in_trs=True,
            silent_in_simplex=True,
            joins_only_299=True,
            stop_text_ends_with_the_calls=True,
            shows_typed_digits=True,
        ),
    ),
    "obstinate": replace(_RINGING, refuses_in_299=frozenset({"mode"}), manners=Manners(keeps_its_mode=True)),
    "multiplexing": replace(_RINGING, module=ModuleHabits(multiplexer="basic")),
    "leaning": replace(
        _RINGING,
        module=ModuleHabits(
            first_baud=115200,
            baud=57600,
            multiplexer="advanced",
            needs=(*SERVICES, ("AT+CAAP=0,1", "")),
            leaves_the_join=True,
        ),
    ),
    # These do not pass with the virtual bench's own profile. They are there for `stopbench learn`.
    "unknown-banner": replace(_RINGING, module=ModuleHabits(banner="^SYSSTART", pin="4711", needs=MAKERS_COMMANDS)),
    "unknown-rate": replace(
        _RINGING,
        module=ModuleHabits(banner="RDY", first_baud=9600, multiplexer="basic", needs=SERVICES),
        capacitors_s=1,
    ),
    "unknown-pace": Variant(
        "ATE0",
        polls=True,
        module=ModuleHabits(first_baud=19200, poll_s=0.6),
        start=Start(before_setup=(Stage("AT+CPIN?", 5.5),)),
    ),
    "unknown-join": replace(_RINGING, module=ModuleHabits(leaves_the_join=True)),
}
DEFAULT_VARIANT = "ringing"
