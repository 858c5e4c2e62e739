name: set-up level adjustment (11-5)
board: mcb100
set: {noise: 0, scene: black, AE_MAX: 0x11}
steps:
  - wait: 8 fields
  - picture: {region: [0.2, 0.2, 0.8, 0.8], below: 3}
  - serial: {send: 05 01 00 01 69}
  - wait: 1 field
  # A monitor shows 5 IRE as 16 + 219 * (5 - 7.5) / 92.5.
  - picture: {region: [0.2, 0.2, 0.8, 0.8], equals: 10.1, tolerance: 1}
  - serial: {send: 0D 08 00 00 00 00 02 A3 00 00 00 00 00}  # Write enable
  - wait: 1 field
  - serial: {send: 0D 08 00 00 00 00 01 A4 03 69 00 00 00}
  - wait: 1 field
  - serial: {send: 0D 08 00 00 00 00 02 A0 00 00 00 00 00}  # Write prohibit
  - wait: 2 fields
  - reset
  - wait: 10 fields
  - set: {AE_MAX: 0x11}
  - wait: 4 fields
  - picture: {region: [0.2, 0.2, 0.8, 0.8], equals: 10.1, tolerance: 1}
