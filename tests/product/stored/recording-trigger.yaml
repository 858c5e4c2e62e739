name: "recording-trigger"
version: 2
board: cxd1261
seed: 1
set: {noise: "0", scene: "patches", D2: "1", ED2: "0", lux: "300"}
steps:
  - wait: 6355555555 ps
  - set: {TRIG: "0"}
  - wait: 63555555 ps
  - set: {TRIG: "1"}
  - wait: 50050000000 ps
  - set: {fault.hold_pin: "XSUB:1"}
  - wait: 71738333333 ps
  - fingerprint: {pins: '6db267c27433285e', picture: '25237fa0e4537cb4'}
