name: DSR answers DTR, and CTS answers RTS
board: ccb-ex37
steps:
  - expect: {probe: DSR, equals: 0, for: 10 fields}
  - expect: {probe: CTS, equals: 1, within: 1 s}
  - set: {RTS: 0}
  - expect: {probe: CTS, equals: 0}
  - serial: {send: B1 00 00 B1, expect: none, within: 100 ms}
  - set: {RTS: 1}
  - serial: {expect: FA 00 02 37 10 DF, within: 10 ms}
  - set: {DTR: 0}
  - expect: {probe: DSR, equals: 0}
  # With no handshake a write still acts: these are the colour bars.
  - serial: {send: 92 E0 01 01 72, expect: none, within: 100 ms}
  - picture: {region: [0.02, 0.1, 0.1, 0.9], equals: 235, tolerance: 1}
  - set: {DTR: 1}
  - reset
  - expect: {probe: DSR, equals: 0, within: 1 ms}
  - expect: {probe: DSR, equals: 1, within: 1 s}
  - expect: {probe: MSR_SF, equals: 0}
