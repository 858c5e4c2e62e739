name: "recording-pend"
version: 2
board: ccb-ex37
seed: 1
set: {noise: "0", scene: "patches"}
steps:
  - wait: 333666666666 ps
  - serial: {send: 86 C0 02 C8 00 8C, at_once: true}
  - wait: 18948958331 ps
  - serial: {expect: F8 00 00 F8, at_once: true}
  - serial: {send: 86 0A 02 07 00 89, at_once: true}
  - wait: 483816666666 ps
  - serial: {expect: FB 00 00 FB FC 00 00 FC F8 00 00 F8 FC 00 00 FC, at_once: true}
  - serial: {send: 86 C0 02 00 00 44, at_once: true}
  - wait: 16683333334 ps
  - serial: {expect: F8 00 00 F8, at_once: true}
  - serial: {send: 86 0A 02 00 01 8F, at_once: true}
  - wait: 436631249996 ps
  - serial: {expect: FB 00 00 FB FC 00 00 FC F9 00 01 25 DD, at_once: true}
  - fingerprint: {pins: 'ff4e52df2b119f1a', picture: '6d1a450ca671734a'}
