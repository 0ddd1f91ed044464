# A bench for a radio whose control head is on CAN.
targets:
  main:
    resources:
      - RawSerialPort: {name: module, port: /dev/serial/by-id/MODULE, speed: 115200}
      - RawSerialPort: {name: sensor, port: /dev/serial/by-id/RS485, speed: 115200}
      - CanBus: {interface: slcan, channel: /dev/serial/by-id/CAN, bitrate: 250000}
    drivers:
      - ModuleEmulatorDriver: {bindings: {port: module}}
      - CanPanelDriver: {}
      - ModbusRTUBrakeDriver: {bindings: {port: sensor}, device_id: 1, address: 0, other_address: 1, braking_when: open}
    options:
      name: Bench 2
      depot: Example depot
      radio: radio.yaml
