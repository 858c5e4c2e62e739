name: the host sets the grey and turns it over, and a reset restores both
board: grey-card
steps:
  - serial: {send: 40, expect: 7E}
  - picture: {region: [0, 0, 1, 1], equals: 0x40}
  - i2c: {address: 0x2A, write: 00, expect: 47}
  - i2c: {address: 0x2A, write: 01 01}
  - picture: {region: [0, 0, 1, 1], equals: 0xBF}
  - reset
  - expect: {probe: level, equals: 0x7E}
  - i2c: {address: 0x2A, write: 01, expect: 00 0F}
