name: ACK comes within T1, and DONE when the lens has arrived
board: ccb-ex37
sweep:
  - {mode: ntsc, standard: eia}
  - {mode: pal, standard: ccir}
steps:
  - serial: {send: 83 06 00 85, expect: none, within: 100 ms}  # Still powering up.
  - expect: {probe: DSR, equals: 1, within: 1 s}
  - serial: {send: 83 06 00 85, expect: FA 00 01 05 FE, within: 200 ms}
  - serial: {send: 86 C0 02 FF 03 B8, expect: F8 00 00 F8, within: 200 ms}
  - serial: {expect: none, within: 1.9 s}
  - expect: {probe: zoom, above: 9, below: 11.9}
  - serial: {expect: FC 00 00 FC, within: 200 ms}
  - expect: {probe: zoom, equals: 12}
  - check: {against: $standard, for: 3 fields}
