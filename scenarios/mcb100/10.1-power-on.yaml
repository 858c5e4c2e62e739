name: power-on takes eight fields, and loads a quadrant in each of the last (10-1)
board: mcb100
set: {noise: 0}
steps:
  - wait: 8 fields
  - serial: {send: 0D 08 00 00 00 00 02 A3 00 00 00 00 00}  # Write enable
  - wait: 1 field
  - serial: {send: 0D 08 00 00 00 00 01 A4 03 69 00 00 00}
  - wait: 1 field
  - serial: {send: 0D 08 00 00 00 00 01 A4 4F 11 00 00 00}
  - wait: 1 field
  - serial: {send: 0D 08 00 00 00 00 01 A4 51 22 00 00 00}
  - wait: 1 field
  - serial: {send: 0D 08 00 00 00 00 01 A4 53 33 00 00 00}
  - wait: 1 field
  - serial: {send: 0D 08 00 00 00 00 01 A4 55 44 00 00 00}
  - wait: 1 field
  - serial: {send: 0D 08 00 00 00 00 02 A0 00 00 00 00 00}  # Write prohibit
  - wait: 2 fields
  - reset
  - wait: 2.5 fields
  - expect: {probe: SETUP, equals: 0}
  - wait: 1 field
  - expect: {probe: SETUP, equals: 9}
  - expect: {probe: RYGAIN1, equals: 0x11}
  - expect: {probe: RYGAIN2, equals: 0x4F}
  - wait: 1 field
  - expect: {probe: RYGAIN2, equals: 0x22}
  - expect: {probe: RYGAIN3, equals: 0x4F}
  - wait: 1 field
  - expect: {probe: RYGAIN3, equals: 0x33}
  - expect: {probe: RYGAIN4, equals: 0x4F}
  - wait: 1 field
  - expect: {probe: RYGAIN4, equals: 0x44}
  - serial: {send: 03 02 40, expect: "01 00 00"}  # The seventh field
  - wait: 1 field
  - serial: {send: 03 02 41, expect: "00 00 ??"}
  - wait: 1 field
  - expect: {probe: YGAIN, equals: 0x41}
  # Without the signature, nothing is loaded.
  - serial: {send: 0D 08 00 00 00 00 02 A3 00 00 00 00 00}  # Write enable
  - wait: 1 field
  - serial: {send: 0D 08 00 00 00 00 01 A4 00 9C 00 00 00}
  - wait: 1 field
  - serial: {send: 0D 08 00 00 00 00 02 A0 00 00 00 00 00}  # Write prohibit
  - wait: 2 fields
  - reset
  - wait: 10 fields
  - expect: {probe: SETUP, equals: 0}
  - expect: {probe: RYGAIN4, equals: 0x4F}
