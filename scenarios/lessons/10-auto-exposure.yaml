name: Auto exposure
description: >
  This is a whole colour camera. Its firmware measures each field, and moves the shutter and the
  amplifier's gain until the picture is mid-grey. It never knows how much light there is.

  The board is running; watch the plots.
board: ss11x
set: {mode: ntsc510, scene: harbour, lux: 2000}
steps:
  - wait: 1 s
  - predict:
      question: The light falls from 2000 lux to 10. What does the firmware do?
      look: {pins: [VD, XSG1, XSUB], panel: loops}
      try: {lux: 10}
      after: 3 s
      choices:
        - text: It raises the gain, and leaves the shutter
          if: [expect: {probe: exposure, below: 0.005}]
        - text: It opens the shutter, and leaves the gain
          if: [expect: {probe: gain, below: 8}]
        - text: It opens the shutter fully, and then raises the gain
          if:
            - expect: {probe: exposure, above: 0.016}
            - expect: {probe: gain, above: 8}
      answer: 3
      why: >
        A longer exposure brings more electrons, but gain only makes the same ones larger, with
        their noise. So gain comes last. Lower the light further under Controls to see the grain.
