name: the monitors show the gains, or the light (9.7.7)
board: ss11x
set: {mode: ntsc510, noise: 0, kelvin: 3200, P0: 1}
steps:
  - wait: 40 fields
  - serial: {send: 05 02 0C 02 31, expect: 02 31}
  - wait: 2 fields
  - serial: {send: 05 01 17 01 04, expect: 05 76 40 34 00}
  - expect: {probe: AWBOUT1, equals: 0x76}
  - expect: {probe: AWBOUT3, equals: 0x34}
  # The ratios are 1000h at 3200 K, and nothing follows the light.
  - serial: {send: 05 02 0C 02 32, expect: 02 32}
  - wait: 2 fields
  - set: {P0: 0, P1: 1, kelvin: 3150}
  - wait: 6 fields
  - serial: {send: 05 01 17 01 04, expect: "05 ?? 10 ?? 0F"}
  - set: {kelvin: 9500}
  - wait: 10 fields
  - expect: {probe: AWBOUT2, above: 0x06, below: 0x09}  # Half of the red, and 1.85 times the blue.
  - expect: {probe: AWBOUT4, equals: 0x1D}
  - expect: {probe: WBR, equals: 0x76}
  # The firmware owns the detector's range, except under AWBHOLD.
  - set: {WBYUP: 0x10}
  - expect: {probe: WBYUP, equals: 0xFF, within: 2 fields}
  - set: {AWBHOLD: 1, WBYUP: 0x10}
  - expect: {probe: AWBOUT4, equals: 0, within: 4 fields}
  - set: {WBYUP: 0xFF}
  - expect: {probe: AWBOUT4, equals: 0x1D, within: 4 fields}
  - set: {WBYDWN: 0xF0}
  - expect: {probe: AWBOUT4, equals: 0, within: 4 fields}
