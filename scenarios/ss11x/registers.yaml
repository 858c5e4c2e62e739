name: a write takes effect at the next VD
board: ss11x
steps:
  - serial: {send: 05 01 0F 23 02, expect: none, within: 9 fields}  # Still starting up.
  - wait: 1 field
  - serial: {send: 05 02 0F 23 55, expect: 02 55}
  - expect: {probe: WBUSRR1, equals: 0x76}
  - expect: {probe: WBUSRR1, equals: 0x55, within: 1 field}
  - serial: {send: 05 01 0F 23 02, expect: 03 55 34, within: 50 ms}
