name: the host sets the grey, and a reset restores it
board: grey-card
steps:
  - serial: {send: 40, expect: 7E}
  - picture: {region: [0, 0, 1, 1], equals: 0x40}
  - reset
  - expect: {probe: level, equals: 0x7E}
