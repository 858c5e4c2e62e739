name: "recording-xsub-low"
version: 2
board: cxd1261
seed: 1
set: {scene: "spot", fault.hold_pin: "XSUB:0"}
steps:
  - wait: 156757014000 ps
  - fingerprint: {pins: 'e04d3b2e646d16f9', picture: '0a08a584e69e1e0e'}
