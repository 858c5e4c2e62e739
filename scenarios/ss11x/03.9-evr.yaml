name: the three EVR channels under the host's control (3.9.3)
board: ss11x
set: {mode: ntsc510, noise: 0}
steps:
  - wait: 50 fields
  - serial: {send: 05 02 0C 05 04, expect: 02 04}  # AEHOLD
  - serial: {send: 07 02 08 03 5C 33 FF, expect: 04 5C 33 FF}  # AGCCNT, EVR1CNT, EVR2CNT
  - wait: 3 fields
  - expect: {probe: EVR0, equals: 1.19, tolerance: 0.01}
  - expect: {probe: EVR1, equals: 0.66, tolerance: 0.01}
  - expect: {probe: EVR2, equals: 3.3, tolerance: 0.01}
  # 6 dB more than AE had chosen: 16 + 115 * 2^0.45, and AE does not take it back.
  - wait: 20 fields
  - picture: {region: [0.2, 0.2, 0.8, 0.8], equals: 173, tolerance: 3}
  - set: {EVR0STB: 1}
  - expect: {probe: EVR0, equals: 0}
  - expect: {probe: EVR1, above: 0.6}
  - picture: {region: [0.2, 0.2, 0.8, 0.8], below: 120}
  - set: {EVR1STB: 1}
  - expect: {probe: EVR1, equals: 0}
  - expect: {probe: EVR2, above: 3}
  - set: {EVR2STB: 1}
  - expect: {probe: EVR2, equals: 0}
