name: AE keeps within its limits (9.6.2, 9.6.5)
description: Fields have 262 and 263 lines in turn, and XSUB moves by whole lines.
board: ss11x
set: {mode: ntsc510, AESPEED: 0}
sweep:
  - {lux: 0.1, AGCMAXL: 0x80, AGCMAXH: 0xC0, P7: 0, code: 0x80, speed: 1/60}
  - {lux: 0.1, AGCMAXL: 0x80, AGCMAXH: 0xC0, P7: 1, code: 0xC0, speed: 1/60}
  - {lux: 0.1, AGCOFF: 1, code: 0x28, speed: 1/60}
  - {lux: 0.1, P6: 1, code: 0xF0, speed: 1/60}  # NORMFLC
  - {lux: 0.1, LLFLC: 1, code: 0xF0, speed: 1/100}
  - {lux: 0.1, LLFLC: 1, mode: pal510, code: 0xF0, speed: 1/120}
  - {lux: 9000, AGCMIN: 0x50, SHUTMAX: 0x31, code: 0x50, speed: 1/250}
  - {lux: 9000, FIXSHTFLC: 1, LLFLC: 1, P6: 1, code: 0x28, speed: 1/100}
  - {lux: 9000, FIXSHTFLC: 1, mode: pal510, code: 0x28, speed: 1/120}
  - {lux: 9000, FIXSHTFLC: 1, P8: 1, code: 0x28, speed: 1/60}  # Manual exposure ignores it.
steps:
  - wait: 30 fields
  - expect: {probe: AGCCNT, equals: $code, for: 3 fields}
  - measure: {quantity: exposure, equals: $speed, tolerance: 50 us, for: 3 fields}
