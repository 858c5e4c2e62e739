name: the parallel shutter table
board: cxd1261
sweep:
  - {ED0: 1, ED1: 1, ED2: 1, speed: 1/60}
  - {ED0: 0, ED1: 1, ED2: 1, speed: 1/100}
  - {ED0: 1, ED1: 0, ED2: 1, speed: 1/252}
  - {ED0: 0, ED1: 0, ED2: 1, speed: 1/499}
  - {ED0: 1, ED1: 1, ED2: 0, speed: 1/1012}
  - {ED0: 0, ED1: 1, ED2: 0, speed: 1/2085}
  - {ED0: 1, ED1: 0, ED2: 0, speed: 1/4435}
  - {ED0: 0, ED1: 0, ED2: 0, speed: 1/10169}
steps:
  - wait: 20 lines
  - measure: {quantity: exposure, equals: $speed, tolerance: 0.3%, for: 2 fields}
