name: "recording-ccb-ex37"
version: 3
board: ccb-ex37
seed: 1
eeprom: "./recording-ccb-ex37.eeprom.bin"
steps:
  - wait: 334214000000 ps
  - serial: {send: B4 00 03 44 4F 47 FB, baud: 19200, at_once: true}
  - wait: 1000007624997 ps
  - serial: {expect: F8 00 00 F8 FC 00 00 FC, at_once: true}
  - serial: {send: B2 00 00 B2, baud: 19200, at_once: true}
  - wait: 2000000333003 ps
  - serial: {expect: FA 00 08 44 4F 47 20 20 20 20 20 9E, at_once: true}
  - fingerprint: {pins: '389a129af2f15795', picture: 'bc596900cfd39eea'}
