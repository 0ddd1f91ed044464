# The smallest bench: a laptop, the manufacturer's fixture and one USB-serial adapter.
# The operator presses the fixture's buttons, reads the display and restarts the radio.
targets:
  main:
    resources:
      - RawSerialPort: {name: sensor, port: /dev/serial/by-id/ADAPTER, speed: 9600}
    drivers:
      # The relay's common goes to DTR, the contact that opens to brake to CTS, and the other one to DSR.
      - ModemLineBrakeDriver: {line: cts, other_line: dsr, braking_when: open}
    options:
      name: Laptop 1
      depot: Example depot
      radio: radio.yaml
