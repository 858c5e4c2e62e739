name: MODESEL control takes the set-up away in PAL, though the EEPROM was written in NTSC (1.1)
board: ss11x
set: {scene: black, noise: 0}
steps:
  - wait: 10 fields
  - serial: {send: 05 07 00 01 02, expect: 02 01}
  - wait: 360 fields
  - set: {mode: pal760}
  - reset
  - wait: 1 s
  - expect: {probe: SETUP, equals: 0}
  - picture: {equals: 16, tolerance: 3}
