name: Flicker
description: >
  A fluorescent tube on 50 Hz mains flashes 100 times a second. This camera takes 60 fields a
  second, each for 1/250 s, so every field catches a different part of a flash. The two fields of a
  frame differ, which shows as fine stripes and as two levels in the waveform monitor.
board: cxd1261
set: {scene: grey, mains: 50, lux: 8000, ED1: 0, noise: 0}
steps:
  - wait: 2 frames
  - predict:
      question: What does an exposure of 1/100 s do?
      look: {pins: [VD, XSG1, XSUB], line: 100, panel: scopes}
      try: {ED0: 0, ED1: 1}
      choices:
        - text: The flicker doubles, as the shutter now beats with the tube
          if: [picture: {region: [0.2, 0.2, 0.8, 0.8], statistic: deviation, above: 5}]
        - text: The flicker goes
          if:
            - picture: {region: [0.2, 0.2, 0.8, 0.8], statistic: deviation, below: 1}
            - picture: {region: [0.2, 0.2, 0.8, 0.8], statistic: deviation, below: 1}
      answer: 2
      why: >
        1/100 s holds exactly one flash, wherever it begins. That is the flickerless mode of cameras
        for countries with 50 Hz mains and 60 Hz television.
