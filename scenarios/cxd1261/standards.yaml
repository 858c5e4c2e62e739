name: sync and drive meet the standard
board: cxd1261
sweep:
  - {D1: 0, standard: eia, lines: 262.5, clocks: 910}
  - {D1: 1, standard: ccir, lines: 312.5, clocks: 908}
steps:
  - check: {against: $standard, for: 3 fields}
  - measure: {quantity: lines_per_field, equals: $lines, for: 3 fields}
  - measure: {quantity: period, pin: HD, equals: $clocks clocks, for: 1 field}
