name: the four user sets suit their lights (Table 9.7-7)
board: ss11x
set: {mode: ntsc510, noise: 0}
sweep:
  - {awbmode: "01", kelvin: 4700, gains: 76 40 34}
  - {awbmode: "05", kelvin: 3200, gains: 53 40 44}
  - {awbmode: "03", kelvin: 4200, gains: 65 40 39}
  - {awbmode: "07", kelvin: 6300, gains: 8F 40 2A}
steps:
  - wait: 10 fields
  - serial: {send: 05 02 0C 05 20, expect: 02 20}  # PDRHOLD
  - wait: 1 field
  - serial: {send: 05 02 0F 01 $awbmode, expect: 02 $awbmode}  # AWBMODE
  - wait: 40 fields
  - serial: {send: 05 01 04 01 03, expect: 04 $gains}
  - picture: {channel: chroma, below: 6}
  - set: {kelvin: 15000}
  - wait: 40 fields
  - serial: {send: 05 01 04 01 03, expect: 04 $gains}
  - picture: {channel: cb, above: 5}
