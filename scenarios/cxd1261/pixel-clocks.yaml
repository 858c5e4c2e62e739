name: the pixel clocks through two lines
board: cxd1261
sweep: {D1: [0, 1]}
steps:
  - waveform: {pins: [HD, CL, H1, H2, RG, SHP, SHD], for: 2 lines, golden: goldens/pixels.pulses}
