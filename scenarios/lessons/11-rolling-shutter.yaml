name: Rolling against global shutter
description: >
  A CCD exposes all its rows at the same time: a global shutter. Under a flickering tube, each field
  was evenly brighter or darker.

  This CMOS sensor has no columns in which to park the charge. It exposes each row just before it
  reads it, so the exposure rolls down the picture.
board: mb86s02
set: {scene: grey, lux: 800, noise: 0, FMD.OFF: 1}
steps:
  - wait: 20 frames
  - predict:
      question: The tube begins to flicker. What does this sensor show?
      look: {pins: [VD, HD, AVF, AVH], panel: scopes}
      try: {mains: 50}
      choices:
        - text: An even picture, like the CCD
          if: [picture: {statistic: deviation, below: 1}]
        - text: Bands from side to side
          if:
            - picture: {region: [0.4, 0, 0.6, 1], statistic: deviation, above: 2}
            - picture: {statistic: detail, below: 3}
        - text: Bands from top to bottom
          if: [picture: {region: [0, 0.5, 1, 0.505], statistic: deviation, above: 2}]
      answer: 2
      why: >
        Each row sees another moment of the tube's cycle, so time turns into height. For the same
        reason, things that move lean over: choose the scene called moving.
