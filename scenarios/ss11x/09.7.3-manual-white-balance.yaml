name: manual white balance follows the black-body curve, and is stored (9.7.3)
board: ss11x
set: {mode: ntsc510, noise: 0, kelvin: 6300, P2: 1}
steps:
  - wait: 10 fields
  - serial: {send: 05 07 00 01 02, expect: 02 01}  # Makes the EEPROM valid.
  - wait: 360 fields
  - picture: {channel: cb, above: 10}
  - serial: {send: 05 02 11 12 01, expect: 02 01}  # SFTUP
  - expect: {probe: WBR, equals: 0x87, within: 300 fields}
  - serial: {send: 05 02 11 12 00, expect: 02 00}
  - wait: 20 fields
  - picture: {channel: chroma, below: 4}
  - expect: {probe: PLRGAIN, equals: 0x87}
  - expect: {probe: PLBGAIN, equals: 0x2A, tolerance: 1}  # Table 9.7-7, for 6300 K.
  - reset
  - wait: 40 fields
  - picture: {channel: chroma, below: 4}
  # Anti-colour-rolling only borrows the gains.
  - set: {P3: 1, kelvin: 3200}
  - expect: {probe: WBR, below: 0x58, within: 10 fields}
  - set: {P3: 0}
  - expect: {probe: WBR, equals: 0x87, within: 3 fields}
  - serial: {send: 05 02 11 16 1F, expect: 02 1F}  # SFTSTEP
  - serial: {send: 05 02 11 12 02, expect: 02 02}  # SFTDWN
  - set: {kelvin: 2500}
  - wait: 40 fields
  - picture: {channel: chroma, below: 3}
  - serial: {send: 06 02 13 0A 66 33, expect: 03 66 33}  # MWBPRESETR and MWBPRESETB
  - serial: {send: 05 02 11 12 03, expect: 02 03}
  - wait: 2 fields
  - serial: {send: 05 01 04 01 03, expect: 04 66 40 33}
