name: 40 lux still gives half of white from a grey card (7)
board: mcb100
set: {noise: 0, lux: 40}
steps:
  - wait: 8 fields
  - expect: {probe: gain, equals: 30, tolerance: 0.01, within: 2 s}
  - expect: {probe: exposure, equals: 1/60, tolerance: 1%}
  # 50 times less light, 10 times more gain: 0.2 to the power 0.45 is 48 IRE.
  - picture: {region: [0.2, 0.2, 0.8, 0.8], equals: 113, tolerance: 5}
