name: flicker detection takes the bands out of 50 Hz light
board: mb86s02
set: {scene: grey, lux: 800, mains: 50, noise: 0, FMD.OFF: 1}
steps:
  - wait: 20 frames
  - picture: {statistic: deviation, above: 2}
  - i2c: {address: 0x61, write: 41 02}  # Detection on, and started.
  - i2c: {address: 0x61, write: 41, expect: 80}
  - wait: 20 frames
  - i2c: {address: 0x61, write: 41, expect: 40}
  - expect: {probe: exposure, above: 0.0099, below: 0.0101}
  - picture: {statistic: deviation, below: 1}
