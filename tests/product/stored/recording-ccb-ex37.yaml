name: "recording-ccb-ex37"
board: ccb-ex37
seed: 1
set: {scene: "patches"}
steps:
  - wait: 543087678666 ps
  - set: {DTR: "1"}
  - wait: 95368000 ps
  - set: {RTS: "1"}
  - wait: 242735000 ps
  - serial: {send: B1 00 00 B1, baud: 19200, at_once: true}
  - wait: 10770981000 ps
  - serial: {expect: FA 00 02 37 10 DF, at_once: true}
  - serial: {send: 86 06 02 40 00 C2, baud: 19200, at_once: true}
  - wait: 123495435000 ps
  - serial: {expect: F8 00 00 F8 FC 00 00 FC, at_once: true}
  - fingerprint: {pins: '6513ce36139e32aa', picture: '8cd0cdf5d2c1b9ce'}
