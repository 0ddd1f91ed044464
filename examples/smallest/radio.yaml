model: Example radio

fixture:                  # see the fixture's manual
  ends: second_press      # or release, or timeout with call_s
  buttons_combine: false  # true if 499 can be pressed while 299 runs
