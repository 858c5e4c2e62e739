name: a bright spot smears at a short shutter
description: The vertical register is never shuttered, so what leaks into it grows with the light.
board: cxd1261
set: {scene: spot}
steps:
  - wait: 2 frames
  - picture: {region: [0.49, 0.1, 0.51, 0.3], below: 54}
  - set: {ED0: 0, ED1: 0, ED2: 0, lux: 169500}
  - wait: 2 frames
  - picture: {region: [0.1, 0.1, 0.3, 0.3], below: 56}
  - picture: {region: [0.49, 0.1, 0.51, 0.3], above: 65}
