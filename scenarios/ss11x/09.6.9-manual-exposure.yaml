name: BLCOFF and AEREF choose the gain of manual exposure (Table 9.6-22)
description: The light falls as the table's gain rises, so the picture is the same in every case.
board: ss11x
set: {mode: ntsc510, noise: 0}
sweep:
  - {bits: '11', decibels: 5, lux: 100.00}
  - {bits: '15', decibels: 13, lux: 39.81}
  - {bits: '19', decibels: 22, lux: 14.13}
  - {bits: '1D', decibels: 30, lux: 5.62}
steps:
  - wait: 11 fields
  - serial: {send: 05 02 0C 05 20, expect: 02 20}  # PDRHOLD
  - serial: {send: 05 02 0E 01 $bits, expect: 02 $bits}  # AEME, AGCMAX, BLCOFF, AEREF
  - wait: 4 fields
  - expect: {probe: gain, equals: $decibels, tolerance: 0.5, for: 4 fields}
  # 100 lux gives 80 mV, which 5 dB makes 0.357 of white: 16 + 219 * 0.357^0.45.
  - picture: {region: [0.2, 0.2, 0.8, 0.8], equals: 154, tolerance: 4}
