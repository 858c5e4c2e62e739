name: The electronic shutter
description: >
  This camera has no moving shutter. A pulse on XSUB drains every photodiode into the silicon below.
  The exposure, shaded in the analyser, runs from the last such pulse to the readout.

  The pins ED0 to ED2 choose the speed. Now it is 1/60 s, the whole field.
board: cxd1261
set: {scene: harbour, gamma: 0.45, lux: 1200}
steps:
  - predict:
      question: ED1 goes low, for 1/250 s. Which pulses change?
      look: {pins: [VD, XSG1, XSUB], line: 150, column: 119, panel: sensor}
      try: {ED1: 0}
      choices:
        - text: XSG comes four times as often
          if: [measure: {quantity: period, pin: XSG1, below: 5 ms, for: 3 fields}]
        - text: XSUB pulses through the first three quarters of each field
          if: [measure: {quantity: pulses, pin: XSUB, equals: 197, tolerance: 5, for: 1 field}]
        - text: XSUB pulses through one quarter of each field
          if: [measure: {quantity: pulses, pin: XSUB, equals: 66, tolerance: 5, for: 1 field}]
      answer: 2
      why: >
        Television fixes the time of the readout, so the exposure can only start later. Three
        quarters of the light are thrown away. Move the cursor through the field to see the
        photodiodes fill in the Sensor view.
