# A bench for a dispatcher terminal. The terminal must have no link to the live exchange.
targets:
  main:
    resources:
      - RawSerialPort: {name: service, port: /dev/serial/by-id/SERVICE, speed: 115200}
    drivers:
      # Put this computer's address on the terminal's cable here, and set it in the terminal as its exchange.
      - SipExchangeDriver: {host: 127.0.0.1, port: 5060}
      # Without this line and the port above, the operator works the buttons and reads the screen.
      - SerialPanelDriver: {bindings: {port: service}}
    options:
      name: Terminal bench
      depot: Example depot
      terminal: terminal.yaml  # relative to this file
