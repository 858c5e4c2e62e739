name: colour bars, mirrored and small, from a preset
board: mb86s02
preset: mb86s02.i2cdump
set: {scene: bars, noise: 0, MD1: 0x0D, T_HWID: 176}
steps:
  - wait: 25 frames
  - picture: {golden: bars.png, psnr: 35}
