name: the S pins keep what the EEPROM was given (10.2)
board: ss11x
steps:
  - wait: 10 fields
  - serial: {send: 05 07 00 01 02, expect: 02 01}
  - wait: 360 fields
  - serial: {send: 05 02 0C 0C 20, expect: 02 20}  # SSELOFF
  # S0 DHD, S1 DVD, S2 SYNC, S3 FLD, S4 VD
  - serial: {send: 06 02 01 07 00 F3, expect: 03 00 F3}
  - serial: {send: 05 04 01 01 0B, expect: 02 01}
  - wait: 18 fields
  - serial: {send: 05 02 0C 0C 00, expect: 02 00}
  - wait: 2 fields
  - measure: {quantity: period, pin: S0, equals: 1 line, tolerance: 1 ns, for: 5 lines}
  - measure: {quantity: period, pin: S1, equals: 1 field, tolerance: 1 ns, for: 3 fields}
  - reset
  - wait: 12 fields
  - measure: {quantity: width, pin: S2, equals: 4.7 us, tolerance: 0.1 us, typical: true,
              for: 1 field}
  - measure: {quantity: period, pin: S3, equals: 1 frame, tolerance: 1 ns, for: 5 fields}
  - measure: {quantity: period, pin: S4, equals: 1 field, tolerance: 1 ns, for: 3 fields}
