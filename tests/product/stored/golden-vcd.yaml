name: four lines with a corrected HD
board: cxd1261
profile: cxd1261.profile.yaml
steps:
  - waveform: {pins: [HD, XV1], for: 4 lines, golden: lines.vcd}
