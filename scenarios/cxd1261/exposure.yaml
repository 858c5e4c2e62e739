name: the picture follows the shutter
description: Light that rises as the exposure falls keeps a grey card at 37 codes above black.
board: cxd1261
sweep:
  - {ED1: 1, ED2: 1, lux: 1000}
  - {ED1: 0, ED2: 1, lux: 4200}
  - {ED1: 1, ED2: 0, lux: 16867}
steps:
  - wait: 2 frames
  - picture: {equals: 52.7, tolerance: 0.5}
