# An instrument profile: the commands of one make of RF tester.
# These are the virtual tester's, and no real instrument's. Take yours from its manual.
model: Example RF tester

setup:                        # sent once the cable is confirmed, before rf_on
  - "*RST"
  - CELL:BAND RGSM
  - CELL:PLMN 23098
  - CELL:POWER:LEVEL 2        # ask the radio for its full power
  - INPUT:LOSS 0              # the bench adds cable_loss_db itself
rf_on: [OUTPUT ON]
rf_off: [OUTPUT OFF]
rf_is_off: {send: "OUTPUT?", expect: '^0$'}
registered: {send: "MOBILE:REGISTERED?", expect: '^1$'}

transmitter:                  # for R11
  connect: [CALL:PAGE]
  connected: {send: "CALL:STATE?", expect: '^CONNECTED$'}
  channel: ["CALL:CHANNEL {arfcn}"]
  measure:
    - MEASURE:START
    - {send: "MEASURE:STATE?", expect: '^READY$'}  # a query is repeated until its answer matches
  power_dbm: {send: "FETCH:POWER?", uncertainty: 0.3}
  frequency_error_hz: {send: "FETCH:FREQUENCY?", uncertainty: 5}
  phase_error_rms_deg: {send: "FETCH:PHASE?", expect: '^(?P<value>[^,]+),', uncertainty: 0.5}
  phase_error_peak_deg: {send: "FETCH:PHASE?", expect: ',(?P<value>[^,]+)$', uncertainty: 2}
  release: [CALL:RELEASE]

group_calls:                  # with these the tester is the network of a bench that has no other
  start_group: ["VGCS:START {group},{area},{priority}"]
  end_group: ["VGCS:END {group},{area}"]
  start_broadcast: ["VBS:START {group},{area},{priority}"]
  end_broadcast: ["VBS:END {group},{area}"]
  delay_s: [0, 0.02]          # from such a command until the radio is told; without it the brake is not timed
