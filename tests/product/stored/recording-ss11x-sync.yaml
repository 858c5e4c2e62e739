name: "recording-ss11x-sync"
version: 2
board: ss11x
seed: 1
set: {P13: "0", P14: "0", P15: "1", mains: "60", P5: "1", scene: "patches", P3: "1"}
steps:
  - wait: 233566666666 ps
  - serial: {send: 05 01 11 11 01, at_once: true}
  - wait: 4197916663 ps
  - serial: {expect: 02 00, at_once: true}
  - serial: {send: 05 02 11 11 02, at_once: true}
  - wait: 354547916662 ps
  - serial: {expect: 02 02, at_once: true}
  - serial: {send: 05 01 11 11 01, at_once: true}
  - wait: 4197916663 ps
  - serial: {expect: 02 02, at_once: true}
  - serial: {send: 05 02 11 11 00, at_once: true}
  - wait: 87614583329 ps
  - serial: {expect: 02 00, at_once: true}
  - reset
  - wait: 367033333333 ps
  - set: {lux: "1"}
  - wait: 500500000000 ps
  - fingerprint: {pins: 'e6de8fac52e06698', picture: 'f257a0a39be4cb35'}
