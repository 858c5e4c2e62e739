name: "recording-mcb100"
board: mcb100
seed: 1
set: {scene: "patches"}
steps:
  - wait: 169956137259 ps
  - serial: {send: 03, baud: 9600, at_once: true}
  - wait: 5054511000 ps
  - serial: {expect: 00, at_once: true}
  - serial: {send: 04 70, baud: 9600, at_once: true}
  - wait: 43744020000 ps
  - serial: {expect: 00 80, at_once: true}
  - serial: {send: 09, baud: 9600, at_once: true}
  - wait: 2566954000 ps
  - serial: {expect: 00, at_once: true}
  - serial: {send: 05 66 FF 84 41 00 00 00, baud: 9600, at_once: true}
  - wait: 49890364000 ps
  - serial: {expect: 00 11 FF 84 18 00 00 00, at_once: true}
  - serial: {send: 03, baud: 9600, at_once: true}
  - wait: 2497255000 ps
  - serial: {expect: 00, at_once: true}
  - serial: {send: 04 80, baud: 9600, at_once: true}
  - wait: 59747454000 ps
  - serial: {expect: 00 70, at_once: true}
  - fingerprint: {pins: '373b6033e8201b85', picture: 'b6dbc77b761da6c2'}
