name: AE rests until a change is large and lasting (9.6.6)
board: ss11x
set: {mode: ntsc510, noise: 0}
steps:
  - wait: 11 fields
  - serial: {send: 07 02 0E 09 01 20 14, expect: 04 01 20 14}  # AESTAB, AEHYST, AEWAIT
  - wait: 50 fields
  - picture: &usual {region: [0.2, 0.2, 0.8, 0.8], equals: 131, tolerance: 2}
  # Inside the dead zone.
  - set: {lux: 1400}
  - wait: 50 fields
  - picture: {region: [0.2, 0.2, 0.8, 0.8], equals: 150, tolerance: 3}
  # Outside it, but not for long.
  - set: {lux: 200}
  - wait: 15 fields
  - set: {lux: 1000}
  - wait: 2 fields
  - picture: *usual
  - set: {lux: 200}
  - wait: 60 fields
  - picture: *usual
  # With a large AESTAB it stops short.
  - serial: {send: 05 02 0E 09 18, expect: 02 18}
  - set: {lux: 1000}
  - wait: 70 fields
  - picture: {region: [0.2, 0.2, 0.8, 0.8], above: 140, below: 155}
  # AEWAIT 0 turns hysteresis off.
  - serial: {send: 05 02 0E 0B 00, expect: 02 00}
  - wait: 30 fields
  - picture: *usual
