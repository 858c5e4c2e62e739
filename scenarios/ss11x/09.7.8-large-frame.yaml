name: with ATWLARGFRM, ATW reaches 2400 K, also without noise to dither its sums (9.7.8)
board: ss11x
set: {ATWLARGFRM: 1, AWBSPED: 0, WBDLY: 0, ATWSTEP: 0, AWBHOLD: 1, noise: 0, kelvin: 2400, lux: 700}
steps:
  - wait: 70 fields
  - set: {AWBHOLD: 0}
  - wait: 10 fields
  - picture: {region: [0.2, 0.2, 0.8, 0.8], channel: chroma, below: 6}
