# Every numbered clause of the standard, in our own words. A procedure names the clauses that it checks;
# each other clause says here why none does.
standard: TS 3/2014-S

reasons:
  - &definition
    en: A definition; it demands nothing of a device.
    cs: Definice; na zařízení neklade požadavek.
  - &network
    en: Concerns the configuration of the live network, which a bench never reaches.
    cs: Týká se nastavení provozní sítě, se kterou se pracoviště nikdy nespojuje.
  - &rule
    en: An organisational rule; there is nothing to measure.
    cs: Organizační ustanovení; není co měřit.

clauses:
  "1.1":
    about: {en: "Scope", cs: "Předmět specifikace"}
    untested: *rule
  "1.2":
    about: {en: "STOP is for an area, never for one train", cs: "STOP platí pro oblast, nikoli pro jeden vlak"}
    untested: *network
  "1.3":
    about: {en: "STOP is 299 and 499 at once in one area", cs: "STOP je souběh 299 a 499 v jedné oblasti"}
  "1.4":
    about: {en: "STOP exists only in GSM-R CZ", cs: "STOP platí jen v GSM-R CZ"}
  "2.1":
    about: {en: "Group call (VGCS)", cs: "Skupinové spojení (VGCS)"}
    untested: *definition
  "2.2":
    about: {en: "Broadcast (VBS)", cs: "Jednosměrné volání (VBS)"}
    untested: *definition
  "2.3":
    about: {en: "Emergency call 299", cs: "Nouzové volání 299"}
  "2.4":
    about: {en: "Dispatcher terminal", cs: "Dotykový terminál"}
    untested: *definition
  "2.5":
    about: {en: "STOP function", cs: "Funkce STOP"}
    untested: *definition
  "2.6":
    about: {en: "STOP connection: both calls in one GCA", cs: "Spojení STOP: obě volání v jedné GCA"}
  "2.7":
    about: {en: "The SIM profile Cab radio", cs: "Profil SIM Cab radio"}
  "2.8":
    about: {en: "Nested simplex", cs: "Vnořený Simplex"}
    untested: *definition
  "2.9":
    about: {en: "EIRENE", cs: "EIRENE"}
    untested: *definition
  "3.1.1":
    about: {en: "Blocked in other networks; works with any SIM", cs: "V jiných sítích blokováno; funguje s každou SIM"}
  "3.1.2":
    about: {en: "One button raises STOP", cs: "STOP se vyvolá jedním tlačítkem"}
  "3.1.3":
    about: {en: "The vehicle's equipment", cs: "Vybavení vozidla"}
  "3.1.4":
    about: {en: "Brake on 499 once 299 is joined, and never else", cs: "Brzda při 499 po připojení k 299, jindy nikdy"}
  "3.1.5":
    about: {en: "499 does not disturb 299", cs: "499 neovlivní 299"}
  "3.1.6":
    about: {en: "The driver cannot call 499", cs: "Strojvedoucí nemůže volat 499"}
  "3.2.1":
    about: {en: "499 has priority 1 (the terminal's side)", cs: "499 má prioritu 1 (strana terminálu)"}
  "3.2.2":
    about: {en: "499 is on the SIM", cs: "499 je na SIM kartě"}
  "3.2.3":
    about: {en: "499 and 299 share their areas (the terminal's side)", cs: "499 a 299 mají shodné oblasti (strana terminálu)"}
  "3.2.4":
    about: {en: "Areas without STOP", cs: "Oblasti bez STOP"}
    untested: *network
  "4.1":
    about: {en: "The button STOP VLAK", cs: "Tlačítko STOP VLAK"}
  "4.2":
    about: {en: "299 first, 499 after its connect", cs: "Nejprve 299, po jeho navázání 499"}
  "4.3":
    about: {en: "The announcement after 4 s", cs: "Hlasová výzva po 4 s"}
  "4.4":
    about: {en: "Trains that enter the area stop too", cs: "Zastaví i vlaky, které do oblasti vjedou"}
  "4.5":
    about: {en: "Ending STOP", cs: "Ukončení spojení STOP"}
  "4.6":
    about: {en: "499 ends before 299", cs: "499 končí před 299"}
  "4.7":
    about: {en: "299 goes on if 499 fails", cs: "299 pokračuje při selhání 499"}
  "4.8":
    about: {en: "STOP can be added to a running 299", cs: "STOP lze přidat k probíhajícímu 299"}
  "5.1.1":
    about: {en: "Wired: 299 is put through by itself", cs: "Připojená: 299 se propojí samočinně"}
  "5.1.2":
    about: {en: "Wired: brake, display, 299 goes on", cs: "Připojená: brzda, displej, 299 trvá"}
  "5.1.3":
    about: {en: "Wired: the calls in either order", cs: "Připojená: na pořadí volání nezáleží"}
  "5.1.4":
    about: {en: "Wired: 499 is not shown", cs: "Připojená: 499 se nezobrazuje"}
  "5.1.5":
    about: {en: "Wired: the brake holds until a restart", cs: "Připojená: brzda drží až do restartu"}
  "5.1.6":
    about: {en: "Wired: 499 at any priority", cs: "Připojená: 499 s každou prioritou"}
  "5.1.7":
    about: {en: "Wired: off in shunting mode", cs: "Připojená: vypnuto v režimu Posun"}
  "5.1.8":
    about: {en: "Wired: off in TRS mode", cs: "Připojená: vypnuto v režimu TRS"}
  "5.1.9":
    about: {en: "Wired: on in nested simplex", cs: "Připojená: aktivní ve Vnořeném Simplexu"}
  "5.2.1":
    about: {en: "Unwired: 299 is put through by itself", cs: "Nepřipojená: 299 se propojí samočinně"}
  "5.2.2":
    about: {en: "Unwired: STOP is shown, 499 is not", cs: "Nepřipojená: zobrazí se STOP, nikoli 499"}
  "5.2.3":
    about: {en: "Unwired: 499 at any priority", cs: "Nepřipojená: 499 s každou prioritou"}
  "5.2.4":
    about: {en: "Unwired: off in shunting mode", cs: "Nepřipojená: vypnuto v režimu Posun"}
  "5.2.5":
    about: {en: "Unwired: off in TRS mode", cs: "Nepřipojená: vypnuto v režimu TRS"}
  "5.2.6":
    about: {en: "Unwired: on in nested simplex", cs: "Nepřipojená: aktivní ve Vnořeném Simplexu"}
  "5.3.1":
    about: {en: "No STOP in other GSM-R networks", cs: "V jiných sítích GSM-R bez STOP"}
  "5.4.1":
    about: {en: "A radio without STOP (299 and 499 only)", cs: "Radiostanice bez funkce STOP (jen 299 a 499)"}
  "6.1.1":
    about: {en: "Terminals have a test mode", cs: "Terminál má testovací režim"}
  "6.1.2":
    about: {en: "Entering test mode", cs: "Zapnutí testovacího režimu"}
  "6.1.3":
    about: {en: "The red bar", cs: "Červená lišta"}
  "6.1.4":
    about: {en: "Tests use 477, which is no STOP", cs: "Zkouší se s 477, které STOP nevyvolá"}
  "6.1.5":
    about: {en: "Test mode has the same areas", cs: "Testovací režim má shodné oblasti"}
  "6.1.6":
    about: {en: "Test mode raises 299 too", cs: "Testovací režim vytvoří i 299"}
  "6.1.7":
    about: {en: "The test announcement", cs: "Zkušební hlášení"}
  "6.1.8":
    about: {en: "The test's record and the restart", cs: "Záznam o zkoušce a restart"}
  "6.1.9":
    about: {en: "The closing 299 call", cs: "Závěrečné volání 299"}
  "6.2.1":
    about: {en: "A fixture replaces the module (here, the emulator)", cs: "Modul nahradí přípravek (zde emulátor)"}
  "6.2.2":
    about: {en: "The buttons 299, 499 and STOP", cs: "Tlačítka 299, 499 a STOP"}
  "7.1":
    about: {en: "Local operating rules", cs: "Provozní řády"}
    untested: *rule
  "7.2":
    about: {en: "Restrictions of STOP", cs: "Omezení funkce STOP"}
    untested: *rule
  "7.3":
    about: {en: "The vehicle's wiring is out of scope", cs: "Zapojení na vozidle se neřeší"}
    untested: *rule

# Procedures name the clauses of the wired fitment (5.1). These stand in for them on the others.
counterparts:
  unwired:
    "5.1.1": "5.2.1"
    "5.1.2": "5.2.2"
    "5.1.3": "5.2.2"
    "5.1.4": "5.2.2"
    "5.1.5": "5.2.2"
    "5.1.6": "5.2.3"
    "5.1.7": "5.2.4"
    "5.1.8": "5.2.5"
    "5.1.9": "5.2.6"
  no-stop:
    "5.1.1": "5.4.1"
    "5.1.2": "5.4.1"
    "5.1.3": "5.4.1"
    "5.1.4": "5.4.1"
    "5.1.5": "5.4.1"
    "5.1.6": "5.4.1"
    "5.1.7": "5.4.1"
    "5.1.8": "5.4.1"
    "5.1.9": "5.4.1"
    "5.3.1": "5.4.1"
