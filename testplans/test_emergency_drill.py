"""F2: the announced function test of the emergency call, as Trafikverket prescribes it."""

from bench.procedures import Guide, Text, clauses, procedure

_CALL_LEFT_RUNNING = Text(
    "The emergency call may still be running. Say in it that the test is over, and end it.",
    "Nouzové volání možná stále probíhá. Ohlaste v něm konec zkoušky a ukončete je.",
)


def _phrase(en: str, cs: str, swedish: str) -> Text:
    """Only the Swedish is prescribed, so it goes with each translation."""
    return Text(f'"{en}" (in the original: "{swedish}")', f"„{cs}“ (v originále: „{swedish}“)")


@procedure("F2", Text("Function test of the emergency call", "Funkční zkouška nouzového volání"), own_start=True)
@clauses("TDOK 2016:0193 4.1.3.2")
def test_emergency_drill(guide: Guide) -> None:
    area = guide.ask(Text("The area of the test", "Oblast zkoušky"))
    announced = guide.ask(Text("The time for which it was announced", "Čas, na který byla ohlášena"))
    caller = guide.ask(Text("Who calls, such as dispatcher Kolín", "Kdo volá, například výpravčí Kolín"))
    trains = guide.ask_for_list(Text("The trains that are to confirm", "Vlaky, které mají příjem potvrdit"))
    # Drivers who were not told would take the call for a real emergency.
    if not guide.check(
        "drill_announced",
        Text("The trains were told the time and the area", "Vlakům byl oznámen čas a oblast zkoušky"),
        Text(
            f"Were the trains concerned told of a test in {area} at {announced}, and is it that time now?",
            f"Byla dotčeným vlakům oznámena zkouška (oblast {area}, čas {announced}) a nastal tento čas?",
        ),
        no_fails=False,
    ):
        guide.tell(Text("Make no call: the test ends here.", "Volání nevytvářejte: zkouška končí."))
        return
    guide.warning = _CALL_LEFT_RUNNING
    began = guide.clock()
    confirmed: list[str] = []
    try:
        if _open(guide, area, caller):
            for train in trains:
                if _train_confirms(guide, train):
                    confirmed.append(train)
            _close(guide)
    finally:
        yes, no = ", ".join(confirmed) or "-", ", ".join(each for each in trains if each not in confirmed) or "-"
        guide.note(
            Text("Function test of the emergency call", "Funkční zkouška nouzového volání"),
            Text(
                f"Area: {area}. Announced for: {announced}. Made: {began.en}. Caller: {caller}.\n"
                f"Trains that confirmed: {yes}. No confirmation from: {no}.",
                f"Oblast: {area}. Ohlášena na: {announced}. Provedena: {began.cs}. Volající: {caller}.\n"
                f"Příjem potvrdily vlaky: {yes}. Bez potvrzení: {no}.",
            ),
        )


def _open(guide: Guide, area: str, caller: str) -> bool:
    opening = _phrase(
        f"This is a function test of the emergency call. This is {caller}.",
        f"Toto je funkční zkouška nouzového volání. Zde {caller}.",
        "Detta är en funktionstest av nödanrop. Detta är …",
    )
    guide.instruct(
        Text(
            f"Make a plain emergency call (299, never STOP) in {area}. Say twice:",
            f"Vytvořte samotné nouzové volání (299, nikdy STOP) v oblasti {area}. Dvakrát ohlaste:",
        )
        + opening
    )
    return guide.check(
        "drill_opened",
        Text("The call connects, and is declared a test", "Volání je navázáno a ohlášeno jako zkouška"),
        Text("Did the call connect, so that you could say this?", "Bylo volání navázáno, takže hlášení zaznělo?"),
    )


def _train_confirms(guide: Guide, train: str) -> bool:
    request = _phrase(
        f"Driver of train {train}, confirm that you received the test of the emergency call.",
        f"Strojvedoucí vlaku {train}, potvrďte příjem zkoušky nouzového volání.",
        f"Föraren tåg {train} bekräfta mottaget test av nödanrop",
    )
    answer = _phrase(
        f"The driver of train {train} has received the test.",
        f"Strojvedoucí vlaku {train} zkoušku přijal.",
        f"Föraren tåg {train} har mottagit test",
    )
    guide.tell(Text("Say:", "Ohlaste:") + request)
    return guide.check(
        "train_confirms",
        Text(f"Train {train} confirms the call", f"Vlak {train} potvrdí příjem volání"),
        Text(f"Did the driver answer {answer.en}?", f"Odpověděl strojvedoucí {answer.cs}?"),
    )


def _close(guide: Guide) -> None:
    closing = _phrase(
        "The function test of the emergency call is over.",
        "Funkční zkouška nouzového volání končí.",
        "Funktionstest av nödanrop avslutas",
    )
    guide.instruct(Text(f"Say {closing.en}, and end the call.", f"Ohlaste {closing.cs} a volání ukončete."))
    if guide.check(
        "drill_closed",
        Text("The test is declared over, and the call ends", "Je ohlášen konec zkoušky a volání skončí"),
        Text("Has the call ended?", "Skončilo volání?"),
    ):
        guide.warning = None
