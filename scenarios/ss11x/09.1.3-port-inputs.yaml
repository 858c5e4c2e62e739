name: every port as an input, each with another coefficient of Table 9.1-3
description: Port n scales bits 1-7 of CAT9 byte n+1, which hold 40. Bit 0 is left alone.
board: ss11x
set: {mode: ntsc510}
steps:
  - wait: 11 fields
  - serial:
      send: 14 02 09 01 51 51 51 51 51 51 51 51 51 51 51 51 51 51 51 51
      expect: 11 51 51 51 51 51 51 51 51 51 51 51 51 51 51 51 51
  - set: {P0CAT: 9, P0BYTE: 1, P0LSB: 1, P0WID: 6, P0ADJ: 0}
  - set: {P1CAT: 9, P1BYTE: 2, P1LSB: 1, P1WID: 6, P1ADJ: 1}
  - set: {P2CAT: 9, P2BYTE: 3, P2LSB: 1, P2WID: 6, P2ADJ: 2}
  - set: {P3CAT: 9, P3BYTE: 4, P3LSB: 1, P3WID: 6, P3ADJ: 3}
  - set: {P4CAT: 9, P4BYTE: 5, P4LSB: 1, P4WID: 6, P4ADJ: 4}
  - set: {P5CAT: 9, P5BYTE: 6, P5LSB: 1, P5WID: 6, P5ADJ: 5}
  - set: {P6CAT: 9, P6BYTE: 7, P6LSB: 1, P6WID: 6, P6ADJ: 6}
  - set: {P7CAT: 9, P7BYTE: 8, P7LSB: 1, P7WID: 6, P7ADJ: 7}
  - set: {P8CAT: 9, P8BYTE: 9, P8LSB: 1, P8WID: 6, P8ADJ: 8}
  - set: {P9CAT: 9, P9BYTE: 10, P9LSB: 1, P9WID: 6, P9ADJ: 9}
  - set: {P10CAT: 9, P10BYTE: 11, P10LSB: 1, P10WID: 6, P10ADJ: 10}
  - set: {P11CAT: 9, P11BYTE: 12, P11LSB: 1, P11WID: 6, P11ADJ: 11}
  - set: {P12CAT: 9, P12BYTE: 13, P12LSB: 1, P12WID: 6, P12ADJ: 12}
  - set: {P13CAT: 9, P13BYTE: 14, P13LSB: 1, P13WID: 6, P13ADJ: 13}
  - set: {P14CAT: 9, P14BYTE: 15, P14LSB: 1, P14WID: 6, P14ADJ: 14}
  - set: {P15CAT: 9, P15BYTE: 16, P15LSB: 1, P15WID: 6, P15ADJ: 15}
  - serial: {send: 05 07 00 01 02, expect: 02 01}
  - wait: 361 fields
  - reset
  - wait: 11 fields
  - set: {P0: 0, P1: 1, P2: 0, P3: 1, P4: 0, P5: 1, P6: 0, P7: 1}
  - set: {P8: 0, P9: 1, P10: 0, P11: 1, P12: 0, P13: 1, P14: 0, P15: 1}
  - wait: 2 fields
  - serial: {send: 05 01 09 01 10, expect: 11 51 0B 51 1F 51 33 51 47 51 65 51 79 51 8D 51 A1}
  - set: {P0: 1, P1: 0, P2: 1, P3: 0, P4: 1, P5: 0, P6: 1, P7: 0}
  - set: {P8: 1, P9: 0, P10: 1, P11: 0, P12: 1, P13: 0, P14: 1, P15: 0}
  - wait: 2 fields
  - serial: {send: 05 01 09 01 10, expect: 11 01 51 15 51 29 51 3D 51 5B 51 6F 51 83 51 97 51}
