name: a golden picture
board: mb86s02
set: {scene: bars, noise: 0, MD1.QCIF: 1}
steps:
  - wait: 25 frames
  - picture: {golden: bars.png, psnr: 35}
