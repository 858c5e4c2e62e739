name: A streak through the lighthouse
description: >
  The camera was last used to freeze a tennis serve. Its picture is bright enough, but a pale band
  runs up and down through the lighthouse's lamp, and the blacks are milky.
board: cxd1261
set: {scene: harbour, gamma: 0.45, lux: 13000}
steps:
  - repair:
      task: Get rid of the streak, and keep the picture well exposed.
      fault: {ED0: 0, ED1: 0, ED2: 0, f_number: 1.4}
      tools: [ED0, ED1, ED2, D2, f_number]
      look: {pins: [VD, XSG1, XSUB], line: 150, panel: sensor}
      hints:
        - Look at XSUB through a whole field. How much of the light is thrown away?
        - >-
          Light leaks into the columns all the time, and the shutter cannot stop it. Only the lens
          can.
        - >-
          Choose a much longer exposure, and close the lens to match. With ED0 to ED2 all high, that
          is about f/16.
      judge:
        - says: The face is too dark.
          if: [picture: {region: &face [0.77, 0.53, 0.8, 0.59], above: 120}]
        - says: The face is too bright.
          if: [picture: {region: *face, below: 215}]
        - says: The streak still shows in the sky above the lamp.
          if: [picture: {region: [0.1, 0.01, 0.21, 0.025], statistic: deviation, below: 2}]
      solution: {ED0: 1, ED1: 1, ED2: 1, f_number: 16}
      wrong: [{f_number: 16}, {ED0: 1, ED1: 1, ED2: 1}, {ED0: 1, f_number: 2}, {D2: 1}]
      why: >
        The streak is smear, and it grows with the light that reaches the chip. At 1/10000 s the
        lens must let in 170 times as much as at 1/60 s, for the same picture.
