"""Faults of the bench, which must never fail a radio, and other ways of wiring one."""

from bench.virtual.fault import CorrectDevice, Fault

FAULTS = {
    "module-cable-cut": Fault("", "", "the module link goes dead at 499", "spojení s modulem při 499 utichne"),
    "module-cable-loose": Fault(
        "", "", "the module link is dead for 1 s at 499", "spojení s modulem na 1 s utichne", variant="polling"
    ),
    "module-cable-cut-late": Fault("", "", "the module link goes dead after STOP", "spojení s modulem po STOP utichne"),
    "supply-unplugged": Fault("", "", "the supply's link closes at 299", "spojení se zdrojem se při 299 přeruší"),
    "service-cable-cut": Fault("", "", "the service port goes dead at 299", "servisní port při 299 utichne"),
    "supply-trips": Fault("", "", "the supply switches off at 299", "zdroj se při 299 vypne"),
    "sensor-stalls": Fault("", "", "the relay module stalls at every 299", "modul relé se při každém 299 zasekne"),
    "sensor-stalls-once": Fault("", "", "the relay module stalls at the first 299", "modul relé se zasekne jednou"),
}
CORRECT = {
    "on-can": CorrectDevice("periodic", "has its panel on CAN", "má ovládací panel na sběrnici CAN", "can"),
    "on-the-fixture": CorrectDevice("periodic", "is called by the fixture", "volání vytváří přípravek", "fixture"),
    "on-a-multimeter": CorrectDevice(
        "periodic", "has a multimeter on its valve", "ventil snímá multimetr", "multimeter"
    ),
}
