name: with AE off, CAT5 sets the gain and the shutter (10-6)
board: mcb100
set: {noise: 0}
steps:
  - wait: 8 fields
  - serial: {send: 0D 08 80 00 00 00 00 00 00 00 00 00 00}
  - wait: 1 field
  - serial: {send: 09 05 66 FF 84 41 00 00 00}  # 130 lines fewer
  - wait: 4 fields
  - expect: {probe: gain, equals: 20}
  - expect: {probe: CCDOUT, equals: 0.125, tolerance: 2%}
  - serial: {send: 09 05 11 FF 85 FF 00 00 00}
  - wait: 4 fields
  - expect: {probe: exposure, equals: 10 us, tolerance: 2%}
  - serial: {send: 09 05 11 FF 87 00 00 00 00}  # Two fields
  - wait: 6 fields
  - expect: {probe: exposure, equals: 2 fields, tolerance: 1%}
  - expect: {probe: CCDOUT, equals: 0.5, tolerance: 2%, within: 2 fields}
  - expect: {probe: CCDOUT, below: 0.001, within: 2 fields}
  - serial: {send: 0D 08 00 01 00 00 00 00 00 00 00 00 00}  # MCR stops AE too
  - wait: 1 field
  - serial: {send: 09 05 BB FF 80 00 00 00 00}
  - wait: 1 field
  - expect: {probe: gain, equals: 30, for: 10 fields}
  - serial: {send: 0D 08 00 00 00 00 00 00 00 00 00 00 00}
  - wait: 1 field
  - expect: {probe: gain, below: 11, within: 2 s}
