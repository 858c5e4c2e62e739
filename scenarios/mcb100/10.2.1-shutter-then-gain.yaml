name: AE lengthens the shutter before it adds gain, up to its limits (10-2-1)
board: mcb100
set: {noise: 0, lux: 20000}
steps:
  - wait: 8 fields
  - wait: 3 s
  - expect: {probe: exposure, equals: 1/600, tolerance: 4%}
  - expect: {probe: gain, equals: 10}
  - picture: {region: [0.2, 0.2, 0.8, 0.8], equals: 235, tolerance: 4}
  - set: {lux: 632}
  - wait: 2 s
  - expect: {probe: exposure, equals: 1/60, tolerance: 1%}
  - expect: {probe: gain, equals: 20, tolerance: 0.3}
  - picture: {region: [0.2, 0.2, 0.8, 0.8], equals: 235, tolerance: 3}
  - serial: {send: 0D 08 00 00 00 00 00 00 00 00 03 44 00}  # AE_MAX
  - wait: 3 fields
  - expect: {probe: gain, equals: 16}
  - serial: {send: 0D 08 00 00 00 00 00 00 00 00 03 BB 00}
  - wait: 1 field
  - serial: {send: 0D 08 00 00 00 00 00 00 00 00 04 99 00}  # AE_MIN
  - wait: 1 field
  - wait: 2 s
  - expect: {probe: gain, equals: 26}
  - expect: {probe: exposure, equals: 1/119, tolerance: 3%}
