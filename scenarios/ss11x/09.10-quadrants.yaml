name: one quadrant's gain changes only its own colours (9.10)
board: ss11x
steps:
  - wait: 10 fields
  - serial: {send: 05 02 0C 05 01, expect: 02 01}  # CPUHOLD
  # Table 9.15-1.
  - serial: {send: 08 02 02 1F 40 C0 40 C0, expect: 05 40 C0 40 C0}  # The matrix
  - serial: {send: 08 02 02 25 26 1B D5 E9, expect: 05 26 1B D5 E9}  # Gain and hue
  - serial: {send: 06 02 02 37 00 00, expect: 03 00 00}
  - serial: {send: 07 02 04 01 40 40 20, expect: 04 40 40 20}  # White balance
  - serial: {send: 05 02 09 24 48, expect: 02 48}  # PGON
  - serial: {send: 08 02 02 2D 13 1B D5 E9, expect: 05 13 1B D5 E9}  # Half of RYGAIN3
  - wait: 2 fields
  - picture: {region: [0.41, 0.1, 0.46, 0.9], channel: cb, equals: -56, tolerance: 3}
  - picture: {region: [0.41, 0.1, 0.46, 0.9], channel: cr, equals: -70, tolerance: 3}
  - serial: {send: 05 02 02 1D 80, expect: 02 80}  # RBQUADON
  - wait: 2 fields
  # Green is in the third, and magenta in the first.
  - picture: {region: [0.41, 0.1, 0.46, 0.9], channel: cb, equals: -56, tolerance: 3}
  - picture: {region: [0.41, 0.1, 0.46, 0.9], channel: cr, equals: -35, tolerance: 3}
  - picture: {region: [0.54, 0.1, 0.59, 0.9], channel: cb, equals: 56, tolerance: 3}
  - picture: {region: [0.54, 0.1, 0.59, 0.9], channel: cr, equals: 70, tolerance: 3}
