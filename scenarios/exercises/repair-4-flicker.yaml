name: The picture flutters
description: >
  A camera from a country with 60 Hz mains now films the harbour under floodlights on 50 Hz. Its
  picture flutters, and a still is covered in fine stripes. The floodlights have to stay.
board: cxd1261
set: {scene: harbour, gamma: 0.45, lux: 2000, mains: 50}
steps:
  - repair:
      task: Make the picture steady, and keep it well exposed.
      fault: {ED1: 0, f_number: 4}
      tools: [ED0, ED1, ED2, ENB, f_number]
      look: {pins: [VD, XSG1, XSUB], line: 200, panel: scopes}
      hints:
        - >-
          Measure the exposure in the analyser, from the last XSUB pulse to XSG1. The lights flash
          every 10 ms.
        - >-
          Each field catches another part of a flash. Which exposure gathers the same light,
          wherever it begins?
        - ED0 low, with ED1 and ED2 high, gives 1/100 s. Then set the lens to suit.
      judge:
        - says: The face is too dark.
          if: [picture: {region: &face [0.77, 0.53, 0.8, 0.59], above: 110}]
        - says: The face is too bright.
          if: [picture: {region: *face, below: 215}]
        # The lights and the fields come back into step after three fields, so three frames show
        # every pair of them.
        - says: The two fields still differ in brightness.
          if:
            - picture: &steady {region: *face, statistic: deviation, below: 1.5}
            - picture: *steady
            - picture: *steady
      solution: {ED0: 0, ED1: 1, f_number: 5.6}
      wrong:
        - {ED1: 1, f_number: 7}
        - {ENB: 0, f_number: 7}
        - {f_number: 1}
        - {f_number: 22}
        - {ED0: 0, ED1: 1, f_number: 2.8}
      why: >
        An exposure of 1/100 s holds exactly one flash, wherever it begins. The longest exposure,
        1/60 s, holds one and two thirds, so it flutters less but does not stop.
