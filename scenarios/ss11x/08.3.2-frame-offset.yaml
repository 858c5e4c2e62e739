name: an offset widens the operation frame (8.3.2)
board: ss11x
set: {mode: ntsc510, noise: 0}
sweep:
  - {kelvin: 2400, byte: "11", plus_2: "18"}  # PRERDIVG0H
  - {kelvin: 11000, byte: 0F, plus_2: 1F}  # PREBDIVG1H
steps:
  - wait: 10 fields
  - serial: {send: 07 02 0F 05 00 00 00, expect: 04 00 00 00}
  - wait: 40 fields
  - picture: {channel: chroma, above: 10}
  - serial: {send: 05 02 13 $byte $plus_2, expect: 02 $plus_2}
  - serial: {send: 05 07 00 01 02, expect: 02 01}
  - wait: 360 fields
  - reset
  - wait: 50 fields
  - picture: {channel: chroma, below: 3}
