name: Readout
description: >
  Light frees electrons, and each pixel's photodiode gathers them. Once a field, XSG opens a gate,
  and all photodiodes empty at once into the covered columns beside them.

  The cursor stands just before that moment. Press Edge a few times and watch the Sensor view.
board: cxd1261
set: {scene: harbour, gamma: 0.45, lux: 1200}
steps:
  - wait: 2 frames
  - picture: {above: 100}
  - predict:
      question: The pin HTSG holds XSG back. What becomes of the picture?
      look: {pins: [HD, XSG1, XSG2, XV1, XV2, XV3, XV4], line: 11, clock: 560, clocks: 400,
             panel: sensor}
      try: {HTSG: 1}
      choices:
        - text: It freezes, as the last picture stays in the chip
          if: [picture: {above: 100, below: 200}]
        - text: It goes white, as the photodiodes overflow
          if: [picture: {above: 200}]
        - text: It goes black
          if: [picture: {below: 40}]
      answer: 3
      why: >
        The columns go on moving, but nothing is put into them. Reading a CCD empties it, so there
        is no last picture to show. The photodiodes do fill up, as the Sensor view shows.
