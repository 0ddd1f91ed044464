# The manufacturer's fixture, with its buttons and the radio's power on one Modbus relay module.
targets:
  main:
    resources:
      - ModbusTCPInput: {host: 192.0.2.10, address: 0}
      - ModbusTCPOutput: {name: k1, host: 192.0.2.10, address: 0}
      - ModbusTCPOutput: {name: k2, host: 192.0.2.10, address: 1}
      - ModbusTCPOutput: {name: k3, host: 192.0.2.10, address: 2}
      - ModbusTCPOutput: {name: k4, host: 192.0.2.10, address: 3}
    drivers:
      - ModbusBrakeDriver: {other_address: 1, braking_when: open}
      - ModbusOutputDriver: {name: k1, bindings: {output: k1}}  # any labgrid digital output serves
      - ModbusOutputDriver: {name: k2, bindings: {output: k2}}
      - ModbusOutputDriver: {name: k3, bindings: {output: k3}}
      - ModbusOutputDriver: {name: k4, bindings: {output: k4}}
      - RelayFixtureDriver: {bindings: {button_299: k1, button_499: k2, button_stop: k3}}
      - DigitalOutputPowerDriver: {bindings: {output: k4}}      # or any other labgrid power driver
    options:
      name: Bench 3
      depot: Example depot
      radio: ../smallest/radio.yaml
