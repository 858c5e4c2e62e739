name: "recording-ss11x-digital"
version: 2
board: ss11x
seed: 1
set: {mode: "pal760", scene: "patches"}
eeprom: "./recording-ss11x-digital.eeprom.bin"
steps:
  - wait: 340000000000 ps
  - serial: {send: 05 01 0C 05 01, at_once: true}
  - wait: 4197916663 ps
  - serial: {expect: 02 00, at_once: true}
  - serial: {send: 05 02 0C 05 01, at_once: true}
  - wait: 4197916663 ps
  - serial: {expect: 02 01, at_once: true}
  - serial: {send: 08 02 02 25 3F 21 80 FF, at_once: true}
  - wait: 7322916661 ps
  - serial: {expect: 05 3F 21 80 FF, at_once: true}
  - serial: {send: 06 02 0A 04 33 01, at_once: true}
  - wait: 25239583329 ps
  - serial: {expect: 03 33 01, at_once: true}
  - serial: {send: 05 01 01 07 01, at_once: true}
  - wait: 4197916663 ps
  - serial: {expect: 02 C0, at_once: true}
  - serial: {send: 05 02 01 07 D0, at_once: true}
  - wait: 24197916663 ps
  - serial: {expect: 02 D0, at_once: true}
  - serial: {send: 05 01 0A 0E 01, at_once: true}
  - wait: 4197916663 ps
  - serial: {expect: 02 00, at_once: true}
  - serial: {send: 05 02 0A 0E 80, at_once: true}
  - wait: 44197916663 ps
  - serial: {expect: 02 80, at_once: true}
  - fingerprint: {pins: 'c19f3707d9b05b91', picture: '86a3d7f8f0cc3eb6'}
