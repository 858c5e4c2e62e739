name: CAT2 cannot be read in the four lines before SCSBUSY falls, but CAT6 can (10-5-6)
board: mcb100
# The third byte starts 34.4 lines after the step, so 226.1 lines put it 2 before the next fall.
sweep:
  - {lines: 226.1, packet: 03 02 86, reply: 00 00 00}
  - {lines: 222.1, packet: 03 02 86, reply: 00 00 86}
  - {lines: 230.1, packet: 03 02 86, reply: 00 00 86}
  - {lines: 226.1, packet: 03 06 3A, reply: 00 00 3A}
set: {noise: 0, VDBUSY: 1}
steps:
  - wait: 9 fields
  - expect: {probe: VD, equals: 1, within: 1 field}
  - expect: {probe: VD, equals: 0, within: 13 lines}
  - wait: $lines lines
  - serial: {send: $packet, expect: $reply}
