name: as light falls AE uses the shutter, then AGC, then Y gain (9.6.10)
board: ss11x
set: {mode: ntsc510, noise: 0, lux: 6}
steps:
  - wait: 60 fields
  - expect: {probe: AGCCNT, above: 0xC0, below: 0xF0}
  - serial: {send: 05 01 02 08 01, expect: 02 80}  # YGAIN
  - picture: &usual {region: [0.2, 0.2, 0.8, 0.8], equals: 131, tolerance: 2}
  - set: {lux: 2.5}
  - wait: 40 fields
  - serial: {send: 05 01 08 03 01, expect: 02 F0}  # AGCCNT is at AGCMAXL.
  - expect: {probe: YGAIN, above: 0x90}
  - picture: *usual
  - set: {AEHOLD: 1, lux: 1000}
  - expect: {probe: YGAIN, above: 0x90, for: 10 fields}
  - set: {AEHOLD: 0}
  - expect: {probe: YGAIN, equals: 0x80, within: 10 fields}
