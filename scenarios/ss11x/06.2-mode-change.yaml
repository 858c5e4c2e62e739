name: without an EEPROM, the mode's parameters follow MODESEL (Tables 1.1-1, 9.2-1, 9.2-5, 10.1-8)
board: ss11x
set: {scene: black, noise: 0}
steps:
  - wait: 11 fields
  - set: {mode: pal510}
  - wait: 3 fields
  - serial: {send: 05 01 0A 02 06, expect: 07 00 00 17 01 C3 C2}
  - expect: {probe: SYSDLY, equals: 0xD}
  - expect: {probe: SETUP, equals: 0}
  # What the host has chosen stays.
  - serial: {send: 05 02 08 02 0B, expect: 02 0B}  # SYSDLY
  - wait: 2 fields
  - set: {mode: ntsc760}
  - wait: 3 fields
  - serial: {send: 05 01 0A 02 06, expect: 07 00 00 18 01 93 9B}
  - expect: {probe: SYSDLY, equals: 0xB}
  - expect: {probe: SETUP, equals: 0xC}
