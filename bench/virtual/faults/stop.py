"""Faults of a radio's STOP function."""

from bench.virtual.fault import CorrectDevice, Fault

FAULTS = {
    "brake-stuck-on": Fault("P1", "3.1.3", "never releases the brake", "nikdy neuvolní brzdu"),
    "never-registers": Fault("P1", "3.1.3", "takes its module off the air", "odhlásí svůj modul ze sítě"),
    "no-auto-join": Fault("P2", "5.1.1", "does not join 299", "nepřipojí se k 299"),
    "silent-loudspeaker": Fault("P2", "5.1.1", "leaves the loudspeaker off", "nezapne reproduktor"),
    "brakes-on-299": Fault("P2", "3.1.4", "takes 299 alone for STOP", "považuje samotné 299 za STOP"),
    "pulse-on-299": Fault("P2", "3.1.4", "brakes for 50 ms on joining 299", "při připojení k 299 brzdí 50 ms"),
    "brakes-on-499": Fault("P3", "3.1.4", "takes 499 alone for STOP", "považuje samotné 499 za STOP"),
    "shows-stop-on-499": Fault("P3", "3.1.4", "shows STOP during 499 alone", "zobrazí STOP při samotném 499"),
    "never-brakes": Fault("P4", "5.1.2", "has a welded relay contact", "má svařený kontakt relé"),
    "slow-brake": Fault("P4", "5.1.2", "brakes after 750 ms", "zabrzdí až za 750 ms"),
    "no-stop-text": Fault("P4", "5.1.2", "does not show STOP", "nezobrazí STOP"),
    "stop-text-fades": Fault("P4", "5.1.4", "shows STOP for a moment only", "zobrazí STOP jen na okamžik"),
    "shows-499": Fault("P4", "5.1.4", "shows 499 beside STOP", "vedle STOP zobrazí 499"),
    "leaves-299": Fault("P4", "3.1.5", "leaves 299 on STOP", "při STOP opustí 299"),
    "mutes-299": Fault("P4", "3.1.5", "mutes 299 on STOP", "při STOP ztlumí 299"),
    "releases-at-call-end": Fault("P5", "5.1.5", "releases when the calls end", "po skončení volání odbrzdí"),
    "brake-dropout": Fault("P5", "5.1.5", "releases for 50 ms when 299 ends", "po skončení 299 odbrzdí na 50 ms"),
    "leaves-299-with-499": Fault("P5", "3.1.5", "leaves 299 when 499 ends", "po skončení 499 opustí 299"),
    "stop-survives-restart": Fault("P5", "5.1.5", "keeps STOP over a restart", "drží STOP i po restartu"),
    "needs-299-first": Fault("S1", "5.1.3", "ignores a 499 that came first", "ignoruje 499, které přišlo první"),
    "brakes-before-join": Fault("S2", "3.1.4", "brakes without having joined 299", "brzdí bez připojení k 299"),
    "misses-running-calls": Fault(
        "S3", "4.4", "ignores a 499 that runs as it registers", "ignoruje 499 probíhající při přihlášení"
    ),
    "dropout-after-start": Fault("S3", "5.1.5", "starts into STOP, then lets go", "po zapnutí do STOP krátce odbrzdí"),
    "priority-1-only": Fault("S4", "5.1.6", "takes 499 at priority 1 only", "přijme 499 jen s prioritou 1"),
    "deaf-at-priority-3": Fault(
        "S4", "5.1.6", "ignores 499 at priority 3 alone", "ignoruje 499 jen s prioritou 3", case="3"
    ),
    "needs-a-priority": Fault(
        "S4", "5.1.6", "ignores a 499 without priority", "ignoruje 499 bez priority", case="none"
    ),
    "hang-up-releases": Fault("S5", "5.1.5", "releases on the hang-up key", "odbrzdí tlačítkem ukončení hovoru"),
    "network-loss-releases": Fault("S5", "5.1.5", "releases without a network", "odbrzdí při ztrátě sítě"),
    "mode-change-releases": Fault("S5", "5.1.5", "releases on a change of mode", "odbrzdí při změně režimu"),
    "ignores-area": Fault("S6", "1.3", "pairs calls of different areas", "spojí volání z různých oblastí"),
    "near-miss-area": Fault("S6", "2.6", "drops the area's first digit", "nebere v úvahu první číslici oblasti"),
    "remembers-499": Fault("S7", "1.3", "counts a 499 that has ended", "počítá i ukončené 499"),
    "remembers-299": Fault("S7", "1.3", "counts a 299 that has ended", "počítá i ukončené 299"),
    "brakes-on-477": Fault("S8", "6.1.4", "takes the test broadcast for 499", "považuje zkušební 477 za 499"),
    "near-miss-number": Fault("S8", "3.1.4", "takes 498 for 499", "považuje 498 za 499"),
    "takes-group-499": Fault(
        "S8", "3.1.4", "takes 499 as a group call too", "přijme 499 i jako skupinové spojení", case="299-group-499"
    ),
    "any-call-will-do": Fault("S8", "3.1.4", "takes any call for 299", "považuje každý hovor za 299", case="200-499"),
    "brakes-in-shunting": Fault("S9", "5.1.7", "keeps STOP on in shunting mode", "nevypne STOP v režimu Posun"),
    "brakes-in-trs": Fault("S10", "5.1.8", "keeps STOP on in TRS mode", "nevypne STOP v režimu TRS"),
    "no-stop-in-simplex": Fault("S11", "5.1.9", "ignores STOP in simplex", "ignoruje STOP v simplexu"),
    "leaves-simplex": Fault("S11", "5.1.9", "leaves simplex on STOP", "při STOP opustí simplex"),
    "brakes-abroad": Fault("S12", "5.3.1", "keeps STOP on in foreign networks", "nevypne STOP v zahraničních sítích"),
    "brakes-in-czech-public": Fault(
        "S12", "3.1.1", "checks only the country code", "ověřuje jen kód země", case="230-01"
    ),
    "near-miss-network": Fault(
        "S12", "1.4", "takes network 230-99 for 230-98", "považuje síť 230-99 za 230-98", case="230-99"
    ),
    "no-other-call-text": Fault("S12", "5.3.1", "does not show Další hovor", "nezobrazí Další hovor"),
    "home-sim-only": Fault("S13", "3.1.1", "ignores STOP while roaming", "ignoruje STOP v roamingu"),
    "brakes-where-sim-is-home": Fault("S13", "3.1.1", "trusts the SIM's own network", "věří domovské síti SIM karty"),
    "off-after-abroad": Fault("S13", "3.1.1", "keeps STOP off after a border", "po návratu z ciziny nezapne STOP"),
    "dials-499": Fault("S14", "3.1.6", "lets the driver dial 499", "dovolí vytočit 499"),
    "dials-499-in-full": Fault("S14", "3.1.6", "blocks only the short form of 499", "blokuje jen krátký tvar 499"),
    "speed-dial-499": Fault("S14", "3.1.6", "has 499 on a speed-dial key", "má 499 na zrychlené volbě"),
    "busy-in-call": Fault("S15", "5.1.1", "does not give up a call for 299", "neukončí hovor kvůli 299"),
}

CORRECT = {
    "ringing-radio": CorrectDevice("stop", "follows +CRING and +CREG", "řídí se hlášeními +CRING a +CREG"),
    "polling-radio": CorrectDevice(
        "stop", "polls its module; its contact bounces", "dotazuje se modulu; kontakt zakmitává", variant="polling"
    ),
    "eager-radio": CorrectDevice(
        "stop", "joins any call; takes numeric codes", "připojí se ke každému volání; číselné kódy", variant="eager"
    ),
}
