# The messages below are an example, not any manufacturer's. Use the DBC file of your radio.
model: Example radio on CAN

can_panel:                  # what is left out here is asked of the operator
  dbc: radio.dbc            # relative to this file
  display: {values: [Status.Banner, Status.Group], names: {0: ""}}
  loudspeaker: Status.Loudspeaker
  brake_demand: Status.BrakeDemand
  mode: Status.Mode
  modes: {train: Train, shunting: Shunting, trs: Analogue, simplex: Simplex}
  set_mode: {message: Command, signals: {Action: SetMode, Mode: "{mode}"}}
  press: {message: Command, signals: {Action: KeyDown, Key: "{key}"}}
  release: {message: Command, signals: {Action: KeyUp}}
  keys: {hang_up: HangUp, speed_dial: [Dispatcher, Signaller]}
