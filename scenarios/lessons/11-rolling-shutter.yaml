name: Rolling against global shutter
description: >
  A CCD exposes all its rows at the same time: a global shutter. Under a flickering tube, each field
  was evenly brighter or darker.

  This CMOS sensor has no columns in which to park the charge. It exposes each row just before it
  reads it, so the exposure rolls down the picture.
board: mb86s02
set: {scene: harbour, lux: 4000, noise: 0, FMD.OFF: 1}
steps:
  - wait: 20 frames
  - predict:
      question: The tube begins to flicker. What does this sensor show?
      look: {pins: [VD, HD, AVF, AVH], panel: sensor}
      try: {mains: 50}
      # The coat is of one colour, and so is each row of the sky.
      choices:
        - text: No bands, as on the CCD
          if: [picture: {region: &coat [0.63, 0.92, 0.69, 1], statistic: deviation, below: 1}]
        - text: Bands from side to side
          if:
            - picture: {region: *coat, statistic: deviation, above: 2}
            - picture: {region: &sky [0.02, 0.03, 0.98, 0.033], statistic: deviation, below: 2}
        - text: Bands from top to bottom
          if: [picture: {region: *sky, statistic: deviation, above: 2}]
      answer: 2
      why: >
        Each row sees another moment of the tube's cycle, so time turns into height. For the same
        reason, things that move lean over: look at the boat's mast, or choose the scene called
        moving.
