name: "recording-version-2"
version: 2
board: mcb100
seed: 1
set: {scene: "patches"}
steps:
  - wait: 131514303259 ps
  - serial: {send: 03, at_once: true}
  - wait: 13011212000 ps
  - serial: {expect: 00, at_once: true}
  - serial: {send: 04 70, at_once: true}
  - wait: 11021718000 ps
  - serial: {expect: 00 80, at_once: true}
  - fingerprint: {pins: '14ec5054845d1dfd', picture: '0a10cabb7b81ca39'}
