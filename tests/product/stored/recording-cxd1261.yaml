name: "recording-cxd1261"
board: cxd1261
seed: 1
steps:
  - wait: 84674031000 ps
  - set: {ED2: "0"}
  - wait: 11042490000 ps
  - fingerprint: {pins: 'abf66032d5f93ece', picture: '969c6397cdd4b1a0'}
