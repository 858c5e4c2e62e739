name: digital output, in a mode that the EEPROM keeps (10.1.1)
board: ss11x
steps:
  - wait: 10 fields
  - serial: {send: 05 02 0C 05 20, expect: 02 20}  # PDRHOLD
  - wait: 1 field
  - serial: {send: 05 02 0C 01 09, expect: 02 09}  # MODESEL: PAL 760H, against the straps
  - serial: {send: 05 02 01 07 D0, expect: 02 D0}  # YDSEL
  - serial: {send: 05 02 0A 0E 80, expect: 02 80}  # DIFON
  - serial: {send: 08 02 0A 04 33 01 C3 C2, expect: 05 33 01 C3 C2}  # Table 10.1-8
  - wait: 2 fields
  - serial: {send: 05 07 00 01 02, expect: 02 01}  # A blank EEPROM needs all categories.
  - wait: 360 fields
  - serial: {send: 05 02 0C 05 00, expect: 02 00}
  - serial: {send: 05 04 0C 01 0D, expect: 02 01}
  - wait: 18 fields
  - reset
  - wait: 12 fields
  - serial: {send: 05 01 0C 05 01, expect: 02 00}
  - check: {against: ccir, pins: [SYNC, CBLK, HD, VD], for: 3 fields}
  - measure: {quantity: period, pin: DCK, equals: 1/28375000, tolerance: 0.01%, for: 1 line}
  - measure: {quantity: pulses, pin: P15, above: 100, for: 1 line}
  - serial: {send: 05 02 0A 0E B0, expect: 02 B0}  # DCKINV, and 5 ns of DCKDL
  - wait: 1 field
  - measure: {quantity: period, pin: DCK, equals: 1/28375000, tolerance: 0.01%, for: 1 line}
  - serial: {send: 05 02 0A 0E 00, expect: 02 00}
  - wait: 1 field
  - expect: {probe: DCK, equals: 0, for: 1 line}
