name: Long exposure
description: >
  The scene is dim, and a field's light is not enough. The exposure can only grow if the readout
  waits, so the chip's low-speed shutter leaves XSG out for several fields.

  After you have tried it, press Field several times, or Run.
board: cxd1261
set: {scene: harbour, gamma: 0.45, lux: 300, PS: 0}
steps:
  - predict:
      question: The exposure becomes four fields. What comes out of the camera?
      look: {pins: [VD, XSG1, XSUB, XV1], line: 150, column: 119, panel: sensor}
      try: {shutter_word: "0x3FD"}
      after: 4 frames
      choices:
        - text: A steady, brighter picture
          if:
            - measure: {quantity: period, pin: XSG1, equals: 1 field, tolerance: 1%, for: 9 fields}
        - text: One bright field, and then three black ones
          if:
            - measure: {quantity: period, pin: XSG1, equals: 4 fields, tolerance: 1%, for: 9 fields}
        - text: A picture at a quarter of the field rate
          if: [measure: {quantity: period, pin: VD, equals: 4 fields, tolerance: 1%, for: 9 fields}]
      answer: 2
      why: >
        The sync must go on for the monitor's sake, and fields without a readout are empty. Cameras
        with a slow shutter need a memory that repeats the bright field.
