name: first and later writes of the EEPROM (4.2)
board: ss11x
set: {mode: ntsc510, scene: black, noise: 0, P8: 1}
steps:
  - wait: 10 fields
  # The first write stores every category, and the chip ID.
  - serial: {send: 05 02 0C 05 01, expect: 02 01}  # CPUHOLD
  - serial: {send: 05 07 00 01 02, expect: 02 01}
  - wait: 360 fields
  - reset
  - wait: 11 fields
  - expect: {probe: CPUHOLD, equals: 1}
  - serial: {send: 05 02 0C 05 00, expect: 02 00}
  - serial: {send: 05 04 0C 01 0D, expect: 02 01}
  - wait: 18 fields
  - reset
  - wait: 11 fields
  - expect: {probe: CPUHOLD, equals: 0}
  # A later one stores only what has changed.
  - serial: {send: 05 02 0C 05 01, expect: 02 01}
  - serial: {send: 05 02 02 0A 98, expect: 02 98}  # SETUP 18h
  - serial: {send: 05 04 02 01 38, expect: 02 01}
  - wait: 18 fields
  - reset
  - wait: 12 fields
  - serial: {send: 05 01 02 0A 01, expect: 02 98}
  - expect: {probe: CPUHOLD, equals: 0}
  # Black now stands at 15 IRE: 16 + 219 * (15 - 7.5) / 92.5.
  - picture: {region: [0.2, 0.2, 0.8, 0.8], equals: 33.8, tolerance: 1.5}
