name: line lock leaves grey neutral under the tube that it locks to (2.4.2)
board: ss11x
sweep:  # MODESEL 8 and 5
  - {P12: 0, P14: 0, P15: 1, mains: 60}
  - {P12: 1, P14: 1, P15: 0, mains: 50}
set: {P13: 0, SGMODE: 1, lux: 3000}
steps:
  - wait: 10 s
  - picture: {channel: chroma, below: 4}
