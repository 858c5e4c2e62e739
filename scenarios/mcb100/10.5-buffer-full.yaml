name: a packet that finds the buffer full is ignored (10-5-4)
board: mcb100
set: {noise: 0}
steps:
  - wait: 8 fields
  - wait: 0.2 fields
  - serial: {send: 03 02 40 03 02 50, expect: "00 00 86 01 00 00"}
  - expect: {probe: YGAIN, equals: 0x86}
  - expect: {probe: YGAIN, equals: 0x40, within: 1 field, for: 3 fields}
