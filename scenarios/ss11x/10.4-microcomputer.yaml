name: the microcomputer port, and its prohibited periods (10.4)
board: ss11x
set: {SIFSEL: 0}
steps:
  - wait: 5 fields
  - microcomputer: {send: 05 02 0F 23 11, expect: 00 00}  # Still starting up.
  - wait: 6 fields
  - microcomputer: {send: 05 01 0F 23 02, expect: 03 76 34, hertz: 400000}
  - microcomputer: {send: 05 02 0F 23 55, expect: 02 55}
  - expect: {probe: WBUSRR1, equals: 0x55, within: 1 field}
  # Each packet carries the reply to the one before it.
  - microcomputer: {send: 05 01 0F 23 02}
  - microcomputer: {send: 05 01 0F 24 01, raw: true, expect: 03 55 34 00 00}
  # This one comes within 500 us of that, and the next within two lines of VD.
  - microcomputer: {send: 05 02 0F 23 22, raw: true}
  - expect: {probe: VD, equals: 1, within: 1 field}
  - expect: {probe: line, equals: 1, within: 2 fields}
  - microcomputer: {send: 05 02 0F 23 33, raw: true}
  - expect: {probe: WBUSRR1, equals: 0x55, for: 2 fields}
  - microcomputer: {send: "00", expect: 02 34}
  - microcomputer: {send: 05 01 0F 23 02, expect: FC, hertz: 500000}
  - microcomputer: {send: 05 01 0F, expect: F0}
  - microcomputer: {send: 05 01 19 01 01, expect: F2}
  - microcomputer:  # 33 bytes are discarded, so the last reply stays.
      send: "2102020100000000000000000000000000000000000000000000000000000000FF"
      expect: F2
  - microcomputer: {send: 05 07 00 01 02, expect: 02 01}
  - microcomputer: {send: 05 01 0F 23 02, expect: F5 00}
  # SIFSEL counts only at reset.
  - set: {SIFSEL: 1}
  - microcomputer: {send: "00", expect: F5 00}
  - expect: {probe: SO, equals: 0, for: 1 line}  # It keeps its last level.
  - reset
  - wait: 11 fields
  - expect: {probe: SO, equals: 1}
  - serial: {send: 05 01 0F 24 01, expect: 02 34}
  - serial: {send: 05 02 0C 0A 00, expect: 02 00}  # BPSSEL
  - wait: 2 fields
  - serial: {send: 05 01 0F 24 01, expect: 02 34, baud: 9600}
