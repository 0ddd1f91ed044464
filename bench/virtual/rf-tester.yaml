# The virtual RF tester. Its commands are no real instrument's.
model: Virtual RF tester
timeout_s: 5

setup:
  - "*RST"
  - CELL:BAND RGSM
  - CELL:PLMN 23098
  - CELL:POWER:LEVEL 2
  - INPUT:LOSS 0
rf_on: [OUTPUT ON]
rf_off: [OUTPUT OFF]
rf_is_off: {send: "OUTPUT?", expect: '^0$'}
registered: {send: "MOBILE:REGISTERED?", expect: '^1$'}

transmitter:
  connect: [CALL:PAGE]
  connected: {send: "CALL:STATE?", expect: '^CONNECTED$'}
  channel: ["CALL:CHANNEL {arfcn}"]
  measure:
    - MEASURE:START
    - {send: "MEASURE:STATE?", expect: '^READY$'}
  power_dbm: {send: "FETCH:POWER?", uncertainty: 0.3}
  frequency_error_hz: {send: "FETCH:FREQUENCY?", uncertainty: 5}
  phase_error_rms_deg: {send: "FETCH:PHASE?", expect: '^(?P<value>[^,]+),', uncertainty: 0.5}
  phase_error_peak_deg: {send: "FETCH:PHASE?", expect: ',(?P<value>[^,]+)$', uncertainty: 2}
  release: [CALL:RELEASE]
