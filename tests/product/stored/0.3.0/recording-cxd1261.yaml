name: "recording-cxd1261"
version: 3
board: cxd1261
seed: 1
set: {scene: "harbour"}
steps:
  - wait: 50200000000 ps
  - set: {ED2: "0"}
  - wait: 100005000000 ps
  - fingerprint: {pins: 'a0a75645771caa93', picture: '591ce5dc96c6994c'}
