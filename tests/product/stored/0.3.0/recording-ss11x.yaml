name: "recording-ss11x"
version: 3
board: ss11x
seed: 1
eeprom: "./recording-ss11x.eeprom.bin"
steps:
  - wait: 167381000000 ps
  - serial: {send: 05 02 0F 23 55, baud: 19200, at_once: true}
  - wait: 200007916663 ps
  - serial: {expect: 02 55, at_once: true}
  - serial: {send: 05 07 00 01 02, baud: 19200, at_once: true}
  - wait: 7200000916337 ps
  - serial: {expect: 02 01, at_once: true}
  - fingerprint: {pins: '922ff55427e64376', picture: '429c125967a0fbe7'}
