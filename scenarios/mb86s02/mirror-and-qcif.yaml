name: MD1 makes the colour bars small and turns them round
board: mb86s02
set: {scene: bars, noise: 0}
steps:
  - wait: 25 frames
  - picture: {region: [0.02, 0, 0.1, 1], above: 150}  # White is on the left.
  - i2c: {address: 0x61, write: 02 0D}
  - picture: {region: [0.02, 0, 0.1, 1], below: 25}
  - picture: {golden: goldens/mirrored-bars.png, psnr: 35}
