name: a short push locks at once, or with AWBTRG when it has converged (9.7.4, 9.7.5)
board: ss11x
set: {mode: ntsc510, noise: 0, P1: 1, P2: 1, WBG: $green, GGAIN: $green}
sweep:
  - {AWBTRG: 0, green: 64, pressed: 100, least: -1, most: 3}
  - {AWBTRG: 0, green: 64, pressed: 2, least: 10, most: 128}
  - {AWBTRG: 1, green: 64, pressed: 2, least: -1, most: 3}
  - {AWBTRG: 1, green: 160, pressed: 2, least: 3, most: 128}  # Beyond WBR's reach.
steps:
  - wait: 10 fields
  - serial: {send: 05 07 00 01 02, expect: 02 01}  # Makes the EEPROM valid.
  - wait: 360 fields
  - serial: {send: 05 02 0F 20 10, expect: 02 10}  # ALLSTEP
  - set: {kelvin: 15000}
  - wait: 10 fields
  - set: {P2: 0}
  - wait: $pressed fields
  - set: {P2: 1}
  - wait: 100 fields
  - picture: {channel: chroma, above: $least, below: $most}
  - set: {kelvin: 2300}
  - wait: 40 fields
  - picture: {channel: chroma, above: 10}
  - set: {kelvin: 15000}
  - reset
  - wait: 50 fields
  - picture: {channel: chroma, above: $least, below: $most}
