name: TRIG sets the exposure
board: cxd1261
set: {ED0: 0, ED1: 0, ED2: 0}  # The fastest speed leaves TRIG the widest range.
steps:
  - wait: 173.5 lines  # 100 lines before the even field's readout.
  - set: {TRIG: 0}
  - wait: 1 line
  - set: {TRIG: 1}
  - expect: {probe: exposure, equals: 100 lines, tolerance: 1 line, within: 101 lines}
  - expect: {probe: exposure, equals: 1/10169, tolerance: 0.1%, within: 263 lines}
