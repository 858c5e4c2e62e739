name: The sign reads backwards
description: >
  This CMOS module spent its first life in a car, looking out of the back. Now it watches the
  harbour, and visitors who follow the arrow walk the wrong way.
board: mb86s02
set: {scene: harbour}
steps:
  - repair:
      task: Make the sign readable, with the picture upright and in colour.
      fault: {MD1.MIRROR: 1}
      tools: [MD1.FLIP, MD1.MIRROR, MD1.MONOCHROME, MD1.NO_APERTURE]
      look: {pins: [VD, HD, AVH, D0-D7], panel: sensor}
      hints:
        - >-
          Follow D0-D7 along a line through the lamp. The lighthouse stands on the left of the
          harbour; do its bright bytes come early in the line, or late?
        - The rows come in the right order, but each is read from its far end.
        - A bit of the register MD1 exchanges left and right.
      after: 10 frames
      judge:
        - says: The picture has lost its colour.
          if: [picture: {channel: chroma, above: 10}]
        - says: The sky is not at the top.
          if: [picture: {region: [0.28, 0.01, 0.72, 0.05], channel: cb, above: 15}]
        - says: Left and right are still exchanged, so the hat's white bobble is not on the right.
          if: [picture: {region: [0.775, 0.255, 0.795, 0.285], above: 170}]
      solution: {MD1.MIRROR: 0}
      wrong: [{MD1.FLIP: 1}, {MD1.MIRROR: 0, MD1.FLIP: 1}, {MD1.MIRROR: 0, MD1.MONOCHROME: 1}]
      why: >
        A driver expects a mirror's view of the road behind, so the car had set MIRROR. A CMOS
        sensor can address its pixels in either order. A CCD can only shift them one way, and needs
        a line of memory to do the same.
