# A terminal profile: all that differs from one dispatcher terminal to the next. Only `areas` is required.
# The service protocol below is an example, not any manufacturer's.
model: Example terminal

areas:             # every GCA that has a STOP VLAK button, with its name on the screen
  "12345": Kolín
  "12346": Pardubice

sip:               # these are the defaults; compare them with what the terminal sends
  numbering: {group_call: "50{area}{group}", broadcast: "51{area}{group}"}
  priority: {header: Resource-Priority, value: "q735.{level}"}
  end_tones: "***"
  end_info: action=kill
  # terminal_port: 5060   # only if the terminal does not listen on the port that it sends from

timing:            # seconds; the defaults are in brackets
  boot_s: 60       # longest wait after power-on or a restart [120]
  quiet_s: 2       # how long the calls are watched for a change [10]

limits:            # the depot's, in seconds: TS 3/2014-S gives no tolerances
  at_once_s: 1     # from "connect" to the call to 499 [1]
  onset_s: 0.5     # either side of the announcement's 4 s [0.5]
  beep_s: 0.2      # either side of the beep's 1 s [0.2]

# announcements:   # without reference recordings, the operator listens and confirms the wording
#   stop: stop.wav
#   test: test.wav

texts:             # looked for on the screen; what is left out is asked of the operator
  test_mode: testovací režim STOP GSM-R
  red_bar: "[red]"
  stop_failed: Volání 499 se nezdařilo

keys:              # their names on the panel; what is left out, the operator presses
  stop: STOP {area}
  emergency: NOUZE {area}
  end: END
  other_call: CALL
  keypad: PAD {character}
  confirm: OK
  restart: RESTART

serial_panel:
  identity: {send: "ID?", expect: '^ID (?P<serial>\S+) (?P<software>\S+)$'}
  display: {send: "DISP?", expect: '^DISP (?P<text>.*)$'}
  press: {send: "KEY {key}", expect: '^OK$'}
