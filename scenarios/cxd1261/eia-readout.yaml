name: EIA sync and readout in both fields
board: cxd1261
set: {ED2: 0}  # 1/1000 s
steps:
  - wait: 523 lines
  - waveform: {for: 16 lines, golden: goldens/eia-odd.vcd}
  - wait: 246 lines
  - waveform: {for: 16 lines, golden: goldens/eia-even.vcd}
  - expect: {probe: exposure, equals: 1/1012, tolerance: 0.1%}
