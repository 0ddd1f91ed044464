# A full bench. It needs the operator only to move the SIM card, and it notices a broken wire or a pulled plug at once.
targets:
  main:
    resources:
      - RawSerialPort: {name: module, port: /dev/serial/by-id/MODULE, speed: 115200}
      - RawSerialPort: {name: service, port: /dev/serial/by-id/SERVICE, speed: 115200}
      - ModbusTCPInput: {host: 192.0.2.10, address: 0}
      - VisaInstrument: {name: supply, address: "TCPIP::192.0.2.20::5025::SOCKET", identity: SN12345}
    drivers:
      - ModuleEmulatorDriver: {bindings: {port: module}, loop: dsr}  # the plug at the radio straps DTR to DSR
      - SerialPanelDriver: {bindings: {port: service}}
      - ModbusBrakeDriver: {other_address: 1, braking_when: open}
      - ScpiSupplyDriver: {bindings: {instrument: supply}, volts: 24, amps: 5}
      - PcscSimDriver: {}
    options:
      name: Bench 4
      depot: Example depot
      radio: ../radio.yaml
