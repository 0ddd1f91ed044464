"""Ways in which correct radios differ. The bench must pass them all."""

from dataclasses import dataclass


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


VARIANTS = {
    "ringing": Variant("ATE1V1+CMEE=1;+CRC=1;+CREG=1;+COPS=3,2"),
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
}
DEFAULT_VARIANT = "ringing"
