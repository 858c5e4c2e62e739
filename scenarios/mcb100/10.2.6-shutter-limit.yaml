name: AE_LIM bounds the shutter (table 10-6)
board: mcb100
sweep:
  - {limit: 0, speed: 1/500}
  - {limit: 1, speed: 1/1000}
  - {limit: 2, speed: 1/2000}
  - {limit: 3, speed: 1/5000}
  - {limit: 4, speed: 1/10000}
  - {limit: 5, speed: 1/20000}
  - {limit: 6, speed: 1/50000}
  - {limit: 7, speed: 1/100000}
set: {noise: 0, lux: 10000000, AE_SPD: 2}
steps:
  - wait: 8 fields
  - serial: {send: 0D 08 00 00 00 00 00 00 00 00 05 0$limit 00}
  - wait: 1 field
  - expect: {probe: exposure, equals: $speed, tolerance: 2%, within: 2 s, for: 10 fields}
