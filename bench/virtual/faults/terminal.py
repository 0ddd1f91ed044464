"""Faults of a dispatcher terminal."""

from functools import partial

from bench.virtual.fault import CorrectDevice, Fault

_fault = partial(Fault, layout="terminal")

FAULTS = {
    "no-499": _fault("T1", "3.1.2", "calls only 299 on STOP VLAK", "na STOP VLAK volá jen 299"),
    "499-before-connect": _fault("T1", "4.2", "calls 499 before 299 is connected", "volá 499 před navázáním 299"),
    "499-on-ringing": _fault("T1", "4.2", "takes ringing for connect", "považuje vyzvánění za connect"),
    "499-early-in-one-area": _fault("T1", "4.2", "waits for connect in one area only", "čeká na connect jen někde"),
    "499-late": _fault("T1", "4.2", "calls 499 only after 1.6 s", "volá 499 až za 1,6 s"),
    "499-in-another-area": _fault("T1", "3.2.3", "calls 499 in another area", "volá 499 v jiné oblasti"),
    "stop-key-wrong-area": _fault("T1", "4.1", "has a wrong GCA on one button", "má na jednom tlačítku chybnou GCA"),
    "299-at-priority-2": _fault("T2", "2.3", "calls 299 at priority 2", "volá 299 s prioritou 2"),
    "499-at-priority-3": _fault("T2", "3.2.1", "calls 499 at priority 3", "volá 499 s prioritou 3"),
    "late-announcement": _fault("T3", "4.3", "announces after 5 s", "přehraje výzvu až po 5 s"),
    "early-announcement": _fault("T3", "4.3", "announces after 3 s", "přehraje výzvu už po 3 s"),
    "wrong-announcement": _fault("T3", "4.3", "announces a test on STOP", "při STOP přehraje zkušební hlášení"),
    "short-beep": _fault("T3", "4.3", "beeps for 0.5 s", "pípne jen na 0,5 s"),
    "no-beep": _fault("T3", "4.3", "does not beep", "nepípne"),
    "announcement-in-499": _fault("T3", "3.1.5", "announces in 499 too", "přehraje výzvu i do 499"),
    "499-ends-after-beep": _fault("T3", "4.4", "ends 499 by itself", "sám ukončí volání 499"),
    "microphone-open": _fault("T3", "4.3", "leaves the microphone on", "během výzvy neodpojí mikrofon"),
    "ends-299-first": _fault("T4", "4.6", "ends 299 before 499", "ukončí 299 dříve než 499"),
    "ends-without-disconnect": _fault("T4", "4.6", "does not wait for disconnect", "nečeká na disconnect"),
    "slow-release": _fault("T4", "4.5", "takes 9.5 s to end STOP", "ukončuje STOP 9,5 s"),
    "calls-while-ending": _fault("T4", "4.5", "allows a call while STOP ends", "dovolí hovor během ukončování"),
    "ends-299-with-failed-499": _fault("T5", "4.7", "ends 299 when 499 fails", "při selhání 499 ukončí 299"),
    "hides-failed-499": _fault("T5", "4.7", "does not report a failed 499", "neoznámí selhání 499"),
    "silent-after-dropped-499": _fault(
        "T5", "4.7", "does not announce once 499 is dropped", "po přerušení 499 nepřehraje výzvu", case="dropped"
    ),
    "no-stop-during-299": _fault("T6", "4.8", "ignores STOP VLAK during 299", "během 299 ignoruje STOP VLAK"),
    "no-stop-in-foreign-299": _fault(
        "T6", "4.8", "adds STOP only to its own 299", "přidá STOP jen k vlastnímu 299", case="foreign"
    ),
    "swaps-299-for-499": _fault("T6", "4.8", "leaves 299 when it adds 499", "po přidání 499 opustí 299", case="own"),
    "no-test-mode": _fault("T7", "6.1.2", "ignores *032014#", "ignoruje *032014#"),
    "test-bar-not-red": _fault("T7", "6.1.3", "shows test mode on a grey bar", "zobrazí testovací režim na šedé liště"),
    "499-in-test-mode": _fault("T8", "6.1.4", "calls 499 in test mode", "v testovacím režimu volá 499"),
    "499-beside-477": _fault("T8", "6.1.4", "calls 499 as well as 477", "vedle 477 volá i 499"),
    "bar-lost-in-test-call": _fault("T8", "6.1.3", "loses the bar in a test call", "při zkušebním volání skryje lištu"),
    "test-mode-other-area": _fault("T8", "6.1.5", "has another GCA in test mode", "má v testovacím režimu jinou GCA"),
    "late-test-announcement": _fault("T9", "6.1.7", "announces the test after 5 s", "ohlásí zkoušku až po 5 s"),
    "stop-announcement-in-test-mode": _fault(
        "T9", "6.1.7", "orders trains to stop in test mode", "v testovacím režimu přehraje výzvu k zastavení"
    ),
    "test-mode-survives-restart": _fault("T10", "6.1.8", "restarts into test mode", "po restartu zůstane v testu"),
    "hidden-test-mode": _fault("T10", "6.1.8", "loses only the bar in a restart", "restartem zmizí jen lišta"),
    "no-299-after-restart": _fault("T10", "6.1.9", "cannot call 299 after a restart", "po restartu nevolá 299"),
}

CORRECT = {
    "terminal-bye": CorrectDevice(
        "terminal", "ends its calls by BYE", "ukončuje volání zprávou BYE", layout="terminal"
    ),
    "terminal-tones": CorrectDevice(
        "terminal", "ends its calls by DTMF", "ukončuje volání tóny DTMF", layout="terminal", variant="tones"
    ),
}
