"""F1: the standard's own test of a terminal in service (6.1). Outside test mode, its stop button stops real trains."""

from bench.procedures import Guide, Limit, Text, clauses, procedure

_PHRASE = "Probíhá zkouška systému, na toto hlášení nereagujte!"
_ONSET = Limit(
    kind="within",
    value=4,
    tolerance=1,
    unit="s",
    source=Text(
        "TS 3/2014-S 6.1.7 gives 4 s and no tolerance. That for timing by key press is stopbench's.",
        "TS 3/2014-S 6.1.7 uvádí 4 s bez tolerance. Toleranci pro měření stiskem klávesy stanoví stopbench.",
    ),
)
_RELEASE = Limit(kind="at_most", value=9, unit="s", source=Text.verbatim("TS 3/2014-S 4.5"))
_LOG = Text("Entry for the dispatcher's fault log (6.1.8)", "Zápis do záznamníku poruch (6.1.8)")
_ADDITION = Text("Addition to the fault log", "Doplnění zápisu v záznamníku poruch")
_NOT_BACK_IN_SERVICE = Text(
    "Return to service after the test is not confirmed.", "Návrat terminálu do provozu po zkoušce není potvrzen."
)
_NO_RED_BAR = Text("The red bar is not confirmed: the test ends here.", "Červená lišta není potvrzena: zkouška končí.")
_PRESSED = Text("Was the stop button pressed at all?", "Bylo tlačítko pro zastavení vůbec stisknuto?")
_STARTS = Text("The announcement starts 4 s after connect", "Hlášení začne 4 s po navázání spojení")
_LEFT_IN_TEST_MODE = Text(
    "The terminal may be in test mode, in which it cannot stop trains. Do not touch its stop button. End any call, "
    "restart the terminal, see that the red bar is gone, and tell the dispatcher.",
    "Terminál může být v testovacím režimu, ve kterém nezastaví vlaky. Nedotýkejte se tlačítka pro zastavení. "
    "Ukončete případná volání, restartujte terminál, ověřte, že červená lišta zmizela, a informujte výpravčího.",
)
_NOT_HANDED_OVER = Text(
    "The terminal has not been tried and handed over after its restart (6.1.9). End any call, and tell the dispatcher.",
    "Terminál nebyl po restartu odzkoušen a předán (6.1.9). Ukončete případná volání a informujte výpravčího.",
)
_HAND_OVER = Text(
    "Have you handed the terminal over to the dispatcher?", "Byl terminál předán obsluhujícímu zaměstnanci?"
)
_REAL_STOP = Text(
    "A real STOP may have gone out. Make sure that the call has ended, and tell the dispatcher at once.",
    "Mohlo dojít ke skutečnému spojení STOP. Ujistěte se, že volání skončilo, a ihned informujte výpravčího.",
)


@procedure("F1", Text("Test mode on a terminal in service", "Testovací režim terminálu v provozu"), own_start=True)
@clauses("6.1.1", "6.1.2", "6.1.3", "6.1.4", "6.1.5", "6.1.6", "6.1.7", "6.1.8", "6.1.9")
def test_terminal_in_service(guide: Guide) -> None:
    if not guide.check(
        "dispatcher_agrees",
        Text("The dispatcher has agreed to the test", "Výpravčí se zkouškou souhlasí"),
        Text(
            "This test makes real emergency calls (299) in the live network. Has the dispatcher agreed to it?",
            "Zkouška vytváří skutečná nouzová volání (299) v provozní síti. Souhlasí s ní výpravčí?",
        ),
        "6.1.1",
        no_fails=False,
    ):
        return
    guide.identify()
    areas = guide.ask_for_list(Text("The terminal's areas to be tested", "Zkoušené oblasti terminálu"))
    began = guide.clock()
    guide.warning = _LEFT_IN_TEST_MODE
    guide.instruct(
        Text(
            "Type *032014# on the terminal's numeric keypad, and confirm it there.",
            "Na numerické klávesnici terminálu napište *032014# a potvrďte.",
        )
    )
    if not _test_areas(guide, areas, began):
        return
    guide.check(
        "fault_log",
        Text("The test is entered in the fault log", "Zkouška je zapsána do záznamníku poruch"),
        Text("Is this entry written in the fault log?", "Je tento zápis proveden v záznamníku poruch?"),
        "6.1.8",
        no_fails=False,
    )
    try:
        _return_to_service(guide, areas[0])
    finally:
        if guide.warning is not None:
            guide.note(_ADDITION, guide.clock() + _NOT_BACK_IN_SERVICE)


def _test_areas(guide: Guide, areas: list[str], began: Text) -> bool:
    """False if the guard has ended the test. However it ends, the fault log gets its entry."""
    tested: list[str] = []
    whole = False
    try:
        for area in areas:
            # The guard. It is asked anew before each press, since test mode may have ended meanwhile.
            if not _red_bar_shows(guide):
                guide.tell(_NO_RED_BAR)
                return False
            tested.append(area)
            times = _raise_and_end(guide, area)
            if times[0] is None and guide.denies(_PRESSED):
                guide.check_time("announcement_onset", _STARTS + Text.verbatim(f"({area})"), None, _ONSET, "6.1.7")
                tested.pop()
                return True
            if not _judge_area(guide, area, *times):
                return True
        whole = True
        return True
    finally:
        guide.note(_LOG, _log_entry(guide, began, tested, whole))


def _red_bar_shows(guide: Guide) -> bool:
    return guide.check(
        "test_mode_shown",
        Text("The red bar of test mode shows", "Je zobrazena červená lišta testovacího režimu"),
        Text(
            'Look at the terminal. Does it show, right now, a red bar that reads "testovací režim STOP GSM-R"?',
            "Podívejte se na terminál. Je na něm právě teď červená lišta s nápisem „testovací režim STOP GSM-R“?",
        ),
        "6.1.3",
        "6.1.2",
        "6.1.1",
    )


def _raise_and_end(guide: Guide, area: str) -> tuple[float | None, float | None]:
    """Only behind the guard. The times of the announcement and of the release."""
    guide.tell(
        Text(
            "Watch which calls the terminal makes, and listen. If you see 499 or hear the order to stop, end the call "
            "at once and tell the dispatcher. If something does not happen, skip its step.",
            "Sledujte, která volání terminál vytvoří, a poslouchejte. Uvidíte-li 499 nebo uslyšíte-li výzvu k "
            "zastavení, ihned volání ukončete a informujte výpravčího. Co nenastane, přeskočte.",
        )
    )
    onset = guide.stopwatch(
        Text(
            f"Only while the red bar shows: press STOP VLAK for the area {area}. Press Enter the moment 299 connects.",
            f"Jen je-li zobrazena červená lišta: stiskněte STOP VLAK pro oblast {area}. "
            "V okamžiku navázání 299 stiskněte Enter.",
        ),
        Text("Press Enter the moment the announcement starts.", "V okamžiku, kdy začne hlášení, stiskněte Enter."),
    )
    # The questions wait, so that the emergency call is no longer than it must be.
    release = guide.stopwatch(
        Text(
            "After the announcement, end the call on the terminal and press Enter at the same moment.",
            "Po skončení hlášení ukončete volání na terminálu a současně stiskněte Enter.",
        ),
        Text("Press Enter the moment both calls have ended.", "V okamžiku, kdy obě volání skončí, stiskněte Enter."),
    )
    if release is None:
        guide.instruct(Text("Make sure that no call is running.", "Ujistěte se, že žádné volání neprobíhá."))
    return onset, release


def _judge_area(guide: Guide, area: str, onset: float | None, release: float | None) -> bool:
    """False if it is not safe to go on to another area."""
    where = Text.verbatim(f"({area})")
    warning = Text("Warning", "Upozornění") + where
    calls_477 = guide.check(
        "calls_477",
        Text("Test mode calls 477, and not 499", "Testovací režim volá 477, nikoli 499") + where,
        Text("Did the terminal call 477 (TEST), and not 499?", "Volal terminál 477 (TEST), a nikoli 499?"),
        "6.1.4",
    )
    if not calls_477:
        guide.note(warning, _REAL_STOP)
    announces_a_test = guide.check(
        "wording",
        Text("The test announcement is played", "Přehraje se zkušební hlášení") + where,
        Text(f'Was the announcement "{_PHRASE}"?', f"Znělo hlášení „{_PHRASE}“?"),
        "6.1.7",
    )
    if calls_477 and not announces_a_test:
        guide.note(warning, _REAL_STOP)
    in_its_area = [
        guide.check(
            "calls_299",
            Text("Test mode calls 299", "Testovací režim volá 299") + where,
            Text("Was the emergency call 299 connected?", "Bylo navázáno nouzové volání 299?"),
            "6.1.6",
        ),
        guide.check(
            "same_area",
            Text("The calls go to the same GCA as STOP", "Volání směřují do stejné GCA jako STOP") + where,
            Text(
                f"Did both calls go to the GCA that is set for STOP in the area {area}?",
                f"Směřovala obě volání do GCA, která je pro STOP v oblasti {area} nastavena?",
            ),
            "6.1.5",
        ),
    ]
    guide.check_time("announcement_onset", _STARTS + where, onset, _ONSET, "6.1.7")
    ends = Text("Both calls end within 9 s", "Obě volání skončí do 9 s")
    guide.check_time("release_time", ends + where, release, _RELEASE, "6.1.4", "4.5")
    return calls_477 and announces_a_test and all(in_its_area)


def _log_entry(guide: Guide, began: Text, areas: list[str], whole: bool) -> Text:
    header, ended = guide.header, guide.clock()
    if "FAIL" in guide.verdicts:
        result = Text("a fault was found", "zjištěna závada")
    elif "NOT_TESTED" in guide.verdicts or not whole:
        result = Text("not completed", "zkouška neúplná")
    else:
        result = Text("no fault found", "bez závad")
    terminal, inspector, listed = header.terminal or "-", header.inspector or "-", ", ".join(areas) or "-"
    return Text(
        f"{began.en} to {ended.en}: test of the STOP function in GSM-R in test mode, under TS 3/2014-S 6.1.\n"
        f"Terminal: {terminal}. Areas tested: {listed}. Result: {result.en}.\n"
        f"Tested by: {inspector}. Protocol {header.id}.",
        f"{began.cs} až {ended.cs}: zkouška funkce STOP v GSM-R v testovacím režimu podle TS 3/2014-S, čl. 6.1.\n"
        f"Terminál: {terminal}. Odzkoušené oblasti: {listed}. Výsledek: {result.cs}.\n"
        f"Zkoušku provedl(a): {inspector}. Protokol {header.id}.",
    )


def _return_to_service(guide: Guide, area: str) -> None:
    guide.instruct(
        Text(
            "Restart the terminal's profile, and wait until it is ready.",
            "Restartujte profil terminálu a počkejte, až bude připraven.",
        )
    )
    if not guide.check(
        "test_mode_off",
        Text("After the restart, test mode is off", "Po restartu je testovací režim vypnut"),
        Text("Is the red bar gone?", "Zmizela červená lišta?"),
        "6.1.8",
        "6.1.9",
    ):
        return
    guide.warning = _NOT_HANDED_OVER
    guide.instruct(
        Text(
            f"From now on the stop button stops real trains: keep off it. Make a plain emergency call (NOUZE, 299) in "
            f'the area {area}, say "{_PHRASE}", and end the call.',
            f"Od této chvíle tlačítko pro zastavení skutečně zastavuje vlaky: nedotýkejte se ho. Vytvořte v oblasti "
            f"{area} samotné volání NOUZE (299), ohlaste „{_PHRASE}“ a volání ukončete.",
        )
    )
    if not guide.check(
        "emergency_call_works",
        Text(
            "A plain 299 works, and the test is announced in it",
            "Samotné volání 299 funguje a zkouška je v něm ohlášena",
        ),
        Text(
            "Did the call connect, carry your words and end?", "Bylo volání navázáno, přeneslo vaše hlášení a skončilo?"
        ),
        "6.1.9",
    ):
        return
    faulty = "FAIL" in guide.verdicts
    if guide.check(
        "handed_over",
        Text("The terminal is handed over", "Terminál je předán obsluhujícímu zaměstnanci"),
        Text("Tell the dispatcher that a fault was found.", "Oznamte výpravčímu, že byla zjištěna závada.") + _HAND_OVER
        if faulty
        else _HAND_OVER,
        "6.1.9",
        no_fails=False,
    ):
        guide.warning = None
