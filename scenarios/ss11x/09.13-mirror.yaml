name: the mirror exchanges left and right (9.13)
board: ss11x
set: {scene: bars}
steps:
  - wait: 10 fields
  - wait: 2 fields
  - picture: {region: [0.03, 0.1, 0.1, 0.9], above: 150}
  - picture: {region: [0.9, 0.1, 0.97, 0.9], below: 50}
  - serial: {send: 05 02 0C 05 20, expect: 02 20}  # PDRHOLD, or P10 would overwrite it
  - serial: {send: 05 02 01 01 10, expect: 02 10}  # MIRROR
  - wait: 2 fields
  - picture: {region: [0.03, 0.1, 0.1, 0.9], below: 50}
  - picture: {region: [0.9, 0.1, 0.97, 0.9], above: 150}
