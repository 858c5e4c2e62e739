name: AGC minimum adjustment (8.2)
board: ss11x
set: {mode: ntsc510, noise: 0}
steps:
  - wait: 11 fields
  - serial: {send: 05 07 00 01 02, expect: 02 01}
  - wait: 360 fields
  - serial: {send: 05 02 0C 02 20, expect: 02 20}  # ADJMODE
  - wait: 6 fields
  - serial: {send: 05 01 0C 04 01, expect: 02 00}
  - set: {lux: 311}
  - expect: {probe: ccd_level, equals: 0.25, tolerance: 1%, within: 4 fields}
  - serial: {send: 05 02 0C 04 01, expect: 02 01}  # CCDLEV
  - wait: 10 fields
  - serial: {send: 05 01 0C 04 01, expect: 02 21}  # AGCMINFIN
  # 400 mV from 250 mV is 4.08 dB, and gives standard white.
  - expect: {probe: gain, equals: 4.08, tolerance: 0.2}
  - picture: {region: [0.2, 0.2, 0.8, 0.8], equals: 235, tolerance: 3}
  - serial: {send: 05 04 13 01 01, expect: 02 01}  # AGCMIN
  - wait: 19 fields
  - serial: {send: 05 02 0C 02 00, expect: 02 00}
  - wait: 2 fields
  - serial: {send: 05 01 0C 04 01, expect: 02 00}
  - reset
  - wait: 40 fields
  - expect: {probe: gain, equals: 4.08, tolerance: 0.2}
