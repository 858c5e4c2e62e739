name: "recording-ss11x"
board: ss11x
seed: 1
set: {scene: "patches"}
steps:
  - wait: 258964653333 ps
  - serial: {send: 05 01 0F 23 02, baud: 19200, at_once: true}
  - wait: 7731762000 ps
  - serial: {expect: 03 76 34, at_once: true}
  - serial: {send: 05 01 0F 23 02, baud: 19200, at_once: true}
  - wait: 5038040000 ps
  - serial: {expect: 03 76 34, at_once: true}
  - serial: {send: 05 01 0F 23 02, baud: 19200, at_once: true}
  - wait: 11198181000 ps
  - serial: {expect: 03 76 34, at_once: true}
  - serial: {send: 05 01 0F 23 02, baud: 19200, at_once: true}
  - wait: 4991142000 ps
  - serial: {expect: 03 76 34, at_once: true}
  - serial: {send: 05 01 0F 23 02, baud: 19200, at_once: true}
  - wait: 5021199000 ps
  - serial: {expect: 03 76 34, at_once: true}
  - serial: {send: 05 01 0F 23 02, baud: 19200, at_once: true}
  - wait: 4997614000 ps
  - serial: {expect: 03 76 34, at_once: true}
  - serial: {send: 05 01 0F 23 02, baud: 19200, at_once: true}
  - wait: 4987566000 ps
  - serial: {expect: 03 76 34, at_once: true}
  - serial: {send: 05 01 0F 23 02, baud: 19200, at_once: true}
  - wait: 11479277000 ps
  - serial: {expect: 03 76 34, at_once: true}
  - serial: {send: 05 01 0F 23 02, baud: 19200, at_once: true}
  - wait: 5228466000 ps
  - serial: {expect: 03 76 34, at_once: true}
  - serial: {send: 05 01 0F 23 02, baud: 19200, at_once: true}
  - wait: 5024746000 ps
  - serial: {expect: 03 76 34, at_once: true}
  - serial: {send: 05 01 0F 23 02, baud: 19200, at_once: true}
  - wait: 11126807000 ps
  - serial: {expect: 03 76 34, at_once: true}
  - serial: {send: 05 01 0F 23 02, baud: 19200, at_once: true}
  - wait: 5056294000 ps
  - serial: {expect: 03 76 34, at_once: true}
  - serial: {send: 05 02 0F 23 55, baud: 19200, at_once: true}
  - wait: 35269226000 ps
  - serial: {expect: 02 55, at_once: true}
  - fingerprint: {pins: 'b5028b37f0e25636', picture: 'b59dfe8d2aec1ba6'}
