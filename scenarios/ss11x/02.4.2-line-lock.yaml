name: line lock, and its phase shift (2.4.2)
board: ss11x
sweep:  # MODESEL 8 and Bh
  - {P12: 0, P13: 0, mains: 60, cycle: 1/60, line: 1/15750}
  - {P12: 1, P13: 1, mains: 50, cycle: 1/50, line: 1/15625}
set: {P14: 0, P15: 1}
steps:
  - wait: 10 fields
  - serial: {send: 05 02 11 11 02, expect: 02 02}  # SGMODE
  - wait: 45 fields
  - serial: {send: 05 01 07 01 01, expect: 02 03}  # INTEXT and HVPLL
  - measure: {quantity: period, pin: HD, equals: $line, tolerance: 0.01%, for: 1 field}
  - measure: {quantity: period, pin: PCOMP, equals: $cycle, tolerance: 0.01%, for: 4 fields}
  - serial: {send: 05 02 11 16 05, expect: 02 05}  # SFTSTEP
  - serial: {send: 05 02 11 12 01, expect: 02 01}  # SFTUP
  - expect: {probe: CTRLSFTVL, equals: 5, within: 2 fields}
  - expect: {probe: CTRLSFTVL, equals: 10, within: 8 fields}
  - serial: {send: 05 02 11 12 02, expect: 02 02}  # SFTDWN
  - expect: {probe: CTRLSFTVL, equals: 0, within: 16 fields}
  # Below 0 comes the end of the cycle.
  - expect: {probe: CTRLSFTVM, equals: 2, within: 8 fields}
  - serial: {send: 05 02 11 0F 40, expect: 02 40}  # PRSTSFTVL
  - serial: {send: 05 02 11 12 03, expect: 02 03}
  - wait: 2 fields
  - serial: {send: 05 01 11 03 02, expect: 03 40 00}
