name: AE takes about 1 s, and white balance about 10 s (7)
board: mcb100
set: {noise: 0, lux: 1000}
steps:
  - wait: 8 fields
  - wait: 2 s
  - expect: {probe: SHOUT, equals: 0.8, tolerance: 2%}
  - set: {lux: 250}
  - wait: 0.5 s
  - expect: {probe: SHOUT, below: 0.7}
  - wait: 0.6 s
  - expect: {probe: SHOUT, equals: 0.8, tolerance: 5%}
  - set: {lux: 2000, kelvin: 6300}
  - wait: 5 s
  - picture: {region: [0.2, 0.2, 0.8, 0.8], channel: chroma, above: 4}
  - wait: 7 s
  - picture: {region: [0.2, 0.2, 0.8, 0.8], channel: chroma, below: 3}
