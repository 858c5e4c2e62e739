name: VDBUSY puts SCSBUSY on the VD pin (10-5-6)
board: mcb100
set: {noise: 0}
steps:
  - wait: 8 fields
  - check: {against: eia, pins: [HD, VD, SYNC], for: 3 fields}
  - serial: {send: 10 01 00 01 60 8E 24 34 0B 2A 12 3E CA 0C 40 FF}
  - wait: 1 field
  - expect: {probe: VD, equals: 0, within: 1 field}
  - expect: {probe: VD, equals: 1, within: 1 field, for: 11 lines}
  - expect: {probe: VD, equals: 0, within: 2 lines, for: 240 lines}
  - picture: {region: [0.2, 0.2, 0.8, 0.8], above: 200}
