name: the three examples of port drivers, and when they take effect (9.1.4, 9.1.7)
board: ss11x
set: {mode: ntsc510, noise: 0}
steps:
  - wait: 11 fields
  - serial: {send: 05 02 0C 05 01, expect: 02 01}  # CPUHOLD
  - serial: {send: 05 02 02 25 3F, expect: 02 3F}  # RYGAIN1
  - serial: {send: 07 02 14 07 00 24 69, expect: 04 00 24 69}  # P2 sets PGON.
  - serial: {send: 07 02 14 04 7B 25 02, expect: 04 7B 25 02}  # P1 scales RYGAIN1.
  - serial: {send: 07 02 14 0A 00 81 27, expect: 04 00 81 27}  # P3 shows HVPLL.
  - serial: {send: 05 07 00 01 02, expect: 02 01}
  - wait: 361 fields
  - serial: {send: 05 02 0C 05 00, expect: 02 00}
  - serial: {send: 05 04 0C 01 0D, expect: 02 01}
  - wait: 19 fields
  # The old map holds until the reset.
  - set: {P2: 1}
  - expect: {probe: AWBMODE, equals: 4, within: 2 fields}
  - expect: {probe: PGON, equals: 0}
  - set: {P2: 0}
  - reset
  - wait: 30 fields
  - picture: {region: [0.1, 0.1, 0.9, 0.9], statistic: deviation, below: 2}
  - set: {P2: 1}
  - wait: 2 fields
  - picture: {region: [0.1, 0.1, 0.9, 0.9], statistic: deviation, above: 15}
  - serial: {send: 05 01 02 25 01, expect: 02 3F}
  - set: {P1: 1}
  - wait: 2 fields
  - serial: {send: 05 01 02 25 01, expect: 02 5F}
  - expect: {probe: P3, equals: 0}
  - serial: {send: 05 02 0C 05 10, expect: 02 10}  # SGHOLD
  - serial: {send: 05 02 07 01 02, expect: 02 02}
  - expect: {probe: P3, equals: 1, within: 2 fields, for: 2 fields}
