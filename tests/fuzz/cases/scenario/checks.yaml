board: mcb100
steps:
  - expect: {probe: exposure, equals: 1/60 s, tolerance: 2%, within: 5 s, for: 3 lines}
  - expect: {probe: scene, equals: grey}
  - waveform: {pins: [HD, VD], for: 2 fields, golden: a.vcd, tolerance: 1 ns}
  - measure: {quantity: width, pin: HD, above: 10 clocks, typical: on, during: [wait: 1 ms]}
  - check: {against: eia, for: 1 frame}
  - picture: {golden: a.png, psnr: 45}
  - picture: {region: [0, 0, 0.5, 1], channel: cb, statistic: max, below: 0b11}
  - fingerprint: {pins: abc, picture: def}
