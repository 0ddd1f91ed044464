# The virtual terminal. Its windows are far shorter than a real one's, and its service protocol is no manufacturer's.
model: Virtual terminal

areas: {"12345": Kolín, "12346": Pardubice}

timing: {boot_s: 5, reaction_s: 0.3, quiet_s: 0.5, settle_s: 1.2, off_s: 0.2}
limits: {delay_s: 0.8}
announcements: {stop: stop.wav, test: test.wav, pause_s: 1, longest_s: 4}
texts: {red_bar: "[red]", stop_failed: Volání 499 se nezdařilo}

keys:
  stop: STOP {area}
  emergency: NOUZE {area}
  end: END
  other_call: CALL
  keypad: PAD {character}
  confirm: OK
  talk: MIC ON
  talk_end: MIC OFF
  restart: RESTART

serial_panel:
  identity: {send: "ID?", expect: '^ID (?P<serial>\S+) (?P<software>\S+)$'}
  display: {send: "DISP?", expect: '^DISP (?P<text>.*)$'}
  press: {send: "KEY {key}", expect: '^OK$'}
