name: flickerless holds 1/100 s, and leaves AE to the gain (10-2-2)
board: mcb100
set: {noise: 0, lux: 1000, mains: 50}
steps:
  - wait: 8 fields
  - serial: {send: 0D 08 00 00 00 01 00 00 00 00 00 00 00}  # FLON is ignored without SW
  - wait: 1 field
  - wait: 1 s
  - expect: {probe: exposure, equals: 1/60, tolerance: 1%}
  - serial: {send: 0D 08 00 08 00 01 00 00 00 00 00 00 00}
  - wait: 1 field
  - wait: 2 s
  - expect: {probe: exposure, equals: 1/100, tolerance: 0.5%}
  - expect: {probe: gain, equals: 20.5, tolerance: 0.3}
  - expect: {probe: SHOUT, equals: 0.8, tolerance: 2%, for: 6 fields}
