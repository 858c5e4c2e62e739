name: line lock while there is mains, and internal sync without (2.4.3)
board: ss11x
set: {P13: 0, P14: 0, P15: 1, mains: 0}  # MODESEL 8
steps:
  - wait: 10 fields
  - serial: {send: 05 02 11 11 10, expect: 02 10}  # ATMODEON
  - expect: {probe: HVPLL, equals: 0, for: 3 fields}
  - set: {mains: 60}
  - expect: {probe: HVPLL, equals: 1, within: 4 fields}
  - wait: 45 fields
  - measure: {quantity: period, pin: VD, equals: 1/60, tolerance: 0.01%, for: 4 fields}
  - expect: {probe: S0, equals: 0, within: 1 field}
  - set: {mains: 0}
  - expect: {probe: HVPLL, equals: 0, within: 5 fields}
  - expect: {probe: S0, equals: 1}
  - measure: {quantity: period, pin: VD, equals: 1001/60000, tolerance: 0.01%, for: 4 fields}
