name: AEUSR Dh gives 400 mV from an even subject, which is standard white (Table 9.6-21)
board: ss11x
set: {mode: ntsc510, noise: 0, P5: 1, AEUSR: 0xD}
steps:
  - wait: 60 fields
  - picture: {region: [0.2, 0.2, 0.8, 0.8], equals: 235, tolerance: 2}
