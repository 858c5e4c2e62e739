name: ports that point nowhere, or are lent to another function, do nothing (9.1.8)
board: ss11x
set: {mode: ntsc510}
steps:
  - wait: 11 fields
  - set: {P0CAT: 5, P0BYTE: 1, P0LSB: 0}
  - set: {P1CAT: 22, P1BYTE: 1, P1LSB: 0}
  - set: {P2CAT: 23, P2BYTE: 1, P2LSB: 0}
  - set: {P3CAT: 8, P3BYTE: 5, P3LSB: 4, P3WID: 7, P3ADJ: 0, EVR2CNT: 0xF0}  # Runs past the end.
  - set: {P7CAT: 31, P10BYTE: 0, P11BYTE: 127, P9CAT: 0}
  - serial: {send: 05 07 00 01 02, expect: 02 01}
  - wait: 361 fields
  - reset
  - wait: 11 fields
  - set: {P0: 1, P1: 1, P2: 1, P3: 1, P7: 1, P9: 1, P10: 1, P11: 1}
  - wait: 2 fields
  - serial: {send: 05 01 05 01 01, expect: 02 00}
  - serial: {send: 05 01 16 01 01, expect: 02 00}
  - serial: {send: 05 01 17 01 01, expect: 02 00}
  - serial: {send: 05 01 08 05 01, expect: 02 F0}
  - serial: {send: 05 01 0E 01 02, expect: 03 00 00}
  - set: {WINDOUT: 1, VHOUT: 1, YDSEL: 1}
  - set: {P4: 1, P5: 1, P6: 1, P8: 1}
  - wait: 2 fields
  - serial: {send: 05 01 0E 01 02, expect: 03 00 00}
  - set: {WINDOUT: 0}
  - wait: 2 fields
  - serial: {send: 05 01 0E 01 02, expect: 03 04 00}  # BLCOFF
  - set: {VHOUT: 0}
  - wait: 2 fields
  - serial: {send: 05 01 0E 01 02, expect: 03 0C 01}  # AEREF, NORMFLC
  - set: {YDSEL: 0}
  - wait: 2 fields
  - serial: {send: 05 01 0E 01 02, expect: 03 0D 01}  # AEME
