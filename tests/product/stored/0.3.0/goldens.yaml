name: goldens in every format, under a profile and a stimulus
board: cxd1261
profile: cxd1261.profile.yaml
stimulus: stimulus.pulses
set: {scene: bars}
steps:
  - waveform: {pins: [HD, XV1, ED2], for: 4 lines, golden: lines.pulses}
  - waveform: {pins: [HD, XV1, ED2], for: 4 lines, golden: lines.vcd}
  - waveform: {pins: [HD, XV1, ED2], for: 4 lines, golden: lines.fst}
  - expect: {probe: ED2, equals: 0}
