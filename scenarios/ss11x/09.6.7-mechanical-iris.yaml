name: a servo iris takes the shutter's place, and EVR1 gives it backlight compensation (9.6.7)
board: ss11x
set: {mode: ntsc510, noise: 0, lux: 5000}
steps:
  - wait: 11 fields
  - serial: {send: 05 02 0E 01 02, expect: 02 02}  # MIRIS
  - wait: 90 fields
  - measure: {quantity: exposure, equals: 1/60, tolerance: 0.5%, for: 3 fields}
  - expect: {probe: iris, below: 0.05}
  - expect: {probe: gain, equals: 5, tolerance: 0.3, for: 10 fields}
  - picture: &usual {region: [0.2, 0.2, 0.8, 0.8], equals: 131, tolerance: 2}
  # A fixed compensation of 6 dB halves the lens's signal: 16 + 115 * 2^0.45.
  - serial: {send: 06 02 0E 04 01 80, expect: 03 01 80}  # BLCSEL, FBLCGAIN
  - wait: 50 fields
  - expect: {probe: EVR1, equals: 0.83, tolerance: 0.01}
  - expect: {probe: gain, equals: 5, tolerance: 0.3}
  - picture: {region: [0.2, 0.2, 0.8, 0.8], equals: 173, tolerance: 3}
  # In the dark the iris is wide open and AGC does the rest.
  - set: {BLCSEL: 0, lux: 10}
  - wait: 80 fields
  - expect: {probe: iris, equals: 1}
  - picture: *usual
  # The amplifier's curve.
  - set: {VCAM12: 10, VCAM6: 30, VCA0: 70, VCAP6: 150, VCAP12: 250, BLCSEL: 1}
  - set: {FBLCGAIN: 255}
  - expect: {probe: EVR1CNT, equals: 10, within: 2 fields}
  - set: {FBLCGAIN: 128}
  - expect: {probe: EVR1CNT, equals: 30, within: 2 fields}
  - set: {FBLCGAIN: 64}
  - expect: {probe: EVR1CNT, equals: 70, within: 2 fields}
  - set: {FBLCGAIN: 32}
  - expect: {probe: EVR1CNT, equals: 150, within: 2 fields}
  - set: {FBLCGAIN: 16}
  - expect: {probe: EVR1CNT, equals: 250, within: 2 fields}
