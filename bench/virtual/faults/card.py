"""Faults of the radio's SIM card, and of its reader."""

from bench.virtual.fault import CorrectDevice, Fault

_SRS, _PRIORITIES, _NETWORKS = "EIRENE SRS 13.4.1", "OSJD R 888 2.3", "OSJD R 888 ch. 7"

FAULTS = {
    "card-blank-imsi": Fault("C1", "3.1.3", "has a card without an IMSI", "má kartu bez IMSI"),
    "card-without-499": Fault("C2", "3.2.2", "has 499 only among the group calls", "má 499 jen mezi skupinami VGCS"),
    "card-499-inactive": Fault("C2", "3.2.2", "has 499 switched off on its card", "má na kartě 499 vypnuté"),
    "card-299-inactive": Fault("C3", _SRS, "has 299 switched off on its card", "má na kartě 299 vypnuté"),
    "card-without-599": Fault("C3", _SRS, "lacks 599 on its card", "nemá na kartě 599"),
    "card-vbs-off": Fault("C4", "2.7", "has VBS off in the service table", "má v tabulce služeb vypnuté VBS"),
    "card-without-priority-0": Fault("C5", _PRIORITIES, "has no right to priority 0", "nemá povolenou prioritu 0"),
    "card-no-auto-answer": Fault("C5", _PRIORITIES, "does not auto-answer priority 1", "nepřijme sama prioritu 1"),
    "card-prefers-public": Fault("C6", _NETWORKS, "lists a public network too early", "upřednostňuje veřejnou síť"),
    "card-reader-cut": Fault("", "", "the card reader goes dead while it reads", "čtečka karet během čtení utichne"),
}

CORRECT = {
    "card-sim": CorrectDevice("sim", "a Czech SIM with DF_EIRENE", "česká SIM karta s DF_EIRENE"),
    "card-uicc": CorrectDevice("sim", "a UICC of a foreign railway", "karta UICC cizí železnice", variant="polling"),
    "card-sparse": CorrectDevice("sim", "a SIM with gaps in its lists", "SIM s mezerami v seznamech", variant="eager"),
}
