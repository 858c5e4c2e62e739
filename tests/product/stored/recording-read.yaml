name: "recording-read"
version: 2
board: mcb100
seed: 1
set: {noise: "0", scene: "spot"}
steps:
  - wait: 116783259259 ps
  - serial: {send: 05 04 80 80 60, at_once: true}
  - wait: 38679166662 ps
  - serial: {expect: 00 00 80 80 99, at_once: true}
  - serial: {send: 0D 08 00 00 00 00 00 00 00 00 13 00 00, at_once: true}
  - wait: 47012499990 ps
  - serial: {expect: 00 00 00 00 00 00 00 00 00 00 00 00 00, at_once: true}
  - serial: {send: 0D 08 00 00 00 00 00 00 00 00 14 00 00, at_once: true}
  - wait: 47012499990 ps
  - serial: {expect: 00 00 00 00 00 00 00 00 00 00 13 00 00, at_once: true}
  - serial: {send: 0D 08 00 00 00 60 18 A8 00 00 00 00 00, at_once: true}
  - wait: 47012499990 ps
  - serial: {expect: 00 00 00 00 00 00 00 00 00 00 14 00 00, at_once: true}
  - serial: {send: 0D 08 00 00 00 60 00 00 00 00 00 00 00, at_once: true}
  - wait: 48680833323 ps
  - serial: {expect: 00 00 00 00 00 60 18 A8 00 00 00 00 00, at_once: true}
  - serial: {send: 03 02 80, at_once: true}
  - wait: 3229166664 ps
  - serial: {expect: 00 00 86, at_once: true}
  - serial: {send: 03, at_once: true}
  - wait: 34512499998 ps
  - serial: {expect: 01, at_once: true}
  - serial: {send: 02 70, at_once: true}
  - wait: 35554166664 ps
  - serial: {expect: 00 00, at_once: true}
  - fingerprint: {pins: '61e02dfa4d989753', picture: '10e934915841cd47'}
