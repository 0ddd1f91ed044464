"""Faults in a radio's other duties."""

from bench.virtual.fault import CorrectDevice, Fault

_EMERGENCY, _GROUP, _ACTION = "TDOK 2016:0193 4.1.3", "TDOK 2016:0193 4.1.2", "TDOK 2016:0193 4.1.3.1"
_SERVICES, _SET_UP, _SUPPLY, _POWER = "OSJD R 888 2.3", "OSJD R 888 4.1", "OSJD R 888 3.1", "OSJD R 888 table 8"
_REGISTER, _NO_NETWORK, _CONFIRM = "TDOK 2016:0193 4.2", "TDOK 2016:0193 4.6.1.1", "EIRENE SRS 13.5"

FAULTS = {
    "dead-emergency-button": Fault("R1", _ACTION, "ignores its emergency button", "nereaguje na nouzové tlačítko"),
    "emergency-at-priority-2": Fault("R1", _SERVICES, "calls 299 at priority 2", "volá 299 s prioritou 2"),
    "slow-emergency-button": Fault("R1", _SET_UP, "dials 299 after 2.5 s", "vytočí 299 až za 2,5 s"),
    "busy-in-group-call": Fault(
        "R2", _EMERGENCY, "stays in a group call despite 299", "neopustí skupinové volání kvůli 299", case="299-group"
    ),
    "no-pre-emption-by-group": Fault(
        "R2", _GROUP, "keeps a call despite a group call", "neukončí hovor kvůli skupinovému volání", case="group-call"
    ),
    "leaves-299-for-group": Fault(
        "R2", _GROUP, "leaves 299 for a group call", "opustí 299 kvůli skupinovému volání", case="299-stays"
    ),
    "dead-ptt": Fault("R3", _ACTION, "never asks for the uplink", "nikdy nežádá o právo hovořit"),
    "drops-uplink": Fault("R3", _ACTION, "lets the uplink go under a held PTT", "při drženém PTT přestane vysílat"),
    "keeps-uplink": Fault("R3", _ACTION, "keeps the uplink after PTT", "po uvolnění PTT dál vysílá"),
    "talks-in-broadcast": Fault(
        "R3", _SERVICES, "lets a broadcast's listener talk", "dovolí hovořit v jednosměrném volání", case="broadcast"
    ),
    "cannot-end-own-call": Fault(
        "R3", _ACTION, "leaves its own 299 running", "nechá vlastní volání 299 běžet", case="originator"
    ),
    "wrong-dispatcher": Fault("R4", _SET_UP, "has 1400 on the key for 1300", "má 1400 na tlačítku pro 1300"),
    "cannot-answer": Fault("R4", _SET_UP, "does not answer a call", "nepřijme hovor", case="incoming"),
    "registers-wrong-function": Fault("R5", _REGISTER, "registers as the conductor", "přihlásí se jako vlakvedoucí"),
    "keeps-train-number": Fault("R5", "TDOK 2016:0193 4.3", "never deregisters", "nikdy neodhlásí číslo vlaku"),
    "hides-number-taken": Fault(
        "R5", "TDOK 2016:0193 4.4.1", "shows a taken number as its own", "obsazené číslo zobrazí jako přihlášené"
    ),
    "hides-failed-deregistration": Fault(
        "R5", "TDOK 2016:0193 4.5", "does not show a failed deregistration", "nezobrazí neúspěšné odhlášení"
    ),
    "hides-network-loss": Fault("R6", _NO_NETWORK, "shows a network that is gone", "zobrazuje síť, kterou ztratila"),
    "deaf-after-network-loss": Fault("R6", _NO_NETWORK, "does not come back", "po ztrátě sítě nepřijímá volání"),
    "cannot-change-network": Fault("R7", "TDOK 2016:0193 4.7", "ignores the choice of network", "ignoruje volbu sítě"),
    "drifts-back-home": Fault("R7", "TDOK 2016:0193 4.7", "leaves the chosen network", "zvolenou síť sama opustí"),
    "never-confirms": Fault("R8", _CONFIRM, "does not call 1612", "nevolá 1612"),
    "confirms-without-duration": Fault("R8", _CONFIRM, "confirms a duration of 0", "potvrzuje nulovou délku volání"),
    "confirms-as-receiver": Fault(
        "R8", _CONFIRM, "confirms its own 299 as received", "vlastní 299 potvrdí jako přijaté", case="originated"
    ),
    "forgets-settings": Fault("R9", "OSJD R 888 ch. 3", "loses its volume setting", "zapomene nastavenou hlasitost"),
    "dies-at-low-voltage": Fault("R10", _SUPPLY, "goes off below 22 V", "pod 22 V se vypne", case="low"),
    "no-stop-at-high-voltage": Fault("R10", _SUPPLY, "ignores STOP above 27 V", "nad 27 V ignoruje STOP", case="high"),
    "weak-on-top-channel": Fault("R11", _POWER, "gives 4 W on channel 973", "na kanálu 973 dává 4 W"),
    "too-much-power": Fault("R11", _POWER, "gives 16 W", "dává 16 W"),
    "off-frequency": Fault("R11", _POWER, "is 140 Hz off its frequency", "má chybu kmitočtu 140 Hz"),
    "noisy-phase": Fault("R11", _POWER, "has a phase error of 7° RMS", "má efektivní chybu fáze 7°"),
    "phase-spikes": Fault("R11", _POWER, "has phase errors of up to 27°", "má špičkovou chybu fáze 27°"),
}

CORRECT = {
    "duties-polling": CorrectDevice(
        "radio", "polls, and waits for its answer key", "dotazuje se a hovor přijme až tlačítkem", variant="polling"
    ),
    "behind-rf-tester": CorrectDevice(
        "periodic", "has an RF tester for its network", "má jako síť VF tester", layout="tester"
    ),
}
