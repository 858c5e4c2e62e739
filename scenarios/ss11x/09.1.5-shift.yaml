name: two switches shift manual white balance, which is stored on release (9.1.5)
board: ss11x
set: {mode: ntsc510, noise: 0, kelvin: 3200, P2: 1}
steps:
  - wait: 11 fields
  - serial: {send: 0A 02 14 01 00 12 11 00 12 31, expect: 07 00 12 11 00 12 31}  # SFTUP, SFTDWN
  - serial: {send: 05 02 11 16 05, expect: 02 05}  # SFTSTEP
  - serial: {send: 05 07 00 01 02, expect: 02 01}
  - wait: 361 fields
  - reset
  - wait: 11 fields
  - set: {P0: 1, P1: 1}
  - wait: 2 fields
  - set: {P0: 0, P1: 0}
  - wait: 20 fields
  - expect: {probe: WBR, equals: 0x50}  # MWBPRESETR
  - serial: {send: 05 03 0F 21 01, expect: 02 53}  # A preset is not stored.
  - picture: {channel: cr, equals: 0, tolerance: 3}
  - set: {P0: 1}
  - expect: {probe: WBR, equals: 0x55, within: 2 fields}
  - expect: {probe: WBR, equals: 0x78, within: 40 fields}
  - set: {P0: 0}
  - wait: 20 fields
  - picture: {channel: cr, above: 6}
  - serial: {send: 05 03 0F 21 01, expect: 02 78}
  - set: {P1: 1}
  - expect: {probe: WBR, equals: 0x73, within: 2 fields}
  - set: {P1: 0}
  - wait: 20 fields
  - reset
  - wait: 12 fields
  - expect: {probe: WBR, equals: 0x73}
