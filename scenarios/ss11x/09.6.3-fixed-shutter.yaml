name: fixed shutter speeds, from XSUB to XSG (Tables 9.6-9 and 9.6-10)
description: Outside vertical blanking XSUB moves by whole lines, so it may be half a line off.
board: ss11x
sweep:
  - {mode: ntsc510, speed: 1/60, flc: '00', max: 'FF', sel: '00', slack: 0.3%}
  - {mode: ntsc510, speed: 1/100, flc: '02', max: 'FF', sel: '00', slack: 38 us}
  - {mode: ntsc510, speed: 1/250, flc: '00', max: '31', sel: '1C', slack: 38 us}
  - {mode: ntsc510, speed: 1/500, flc: '00', max: 'AA', sel: '0C', slack: 38 us}
  - {mode: ntsc510, speed: 1/1000, flc: '00', max: 'A9', sel: '10', slack: 38 us}
  - {mode: ntsc510, speed: 1/2000, flc: '00', max: 'D3', sel: '10', slack: 1%}
  - {mode: ntsc510, speed: 1/4000, flc: '00', max: 'CA', sel: '14', slack: 1%}
  - {mode: ntsc510, speed: 1/10000, flc: '00', max: 'CD', sel: '18', slack: 1%}
  - {mode: ntsc510, speed: 1/100000, flc: '00', max: 'FF', sel: '1C', slack: 1%}
  - {mode: pal510, speed: 1/50, flc: '00', max: 'FF', sel: '00', slack: 38 us}
  - {mode: pal510, speed: 1/120, flc: '02', max: 'FF', sel: '00', slack: 38 us}
  - {mode: pal510, speed: 1/250, flc: '00', max: 'BD', sel: '08', slack: 38 us}
  - {mode: pal510, speed: 1/500, flc: '00', max: 'B4', sel: '0C', slack: 38 us}
  - {mode: pal510, speed: 1/1000, flc: '00', max: 'B0', sel: '10', slack: 38 us}
  - {mode: pal510, speed: 1/2000, flc: '00', max: 'AD', sel: '14', slack: 1%}
  - {mode: pal510, speed: 1/4000, flc: '00', max: '93', sel: '1C', slack: 1%}
  - {mode: pal510, speed: 1/10000, flc: '00', max: 'F9', sel: '14', slack: 1%}
  - {mode: pal510, speed: 1/100000, flc: '00', max: 'FF', sel: '1C', slack: 1%}
steps:
  - wait: 11 fields
  - serial: {send: 06 02 0E 02 $flc $sel, expect: 03 $flc $sel}  # LLFLC, SHTSEL
  - serial: {send: 05 02 0E 11 $max, expect: 02 $max}  # SHUTMAX
  - set: {P9: 1}  # AESHUT
  - wait: 3 fields
  - measure: {quantity: exposure, equals: $speed, tolerance: $slack, for: 3 fields}
  - set: {P9: 0, P8: 1}  # AEME
  - wait: 3 fields
  - measure: {quantity: exposure, equals: $speed, tolerance: $slack, for: 3 fields}
