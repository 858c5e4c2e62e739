name: A black picture
description: >
  The harbour's camera worked until somebody dusted its switches. Now the monitor holds steady, but
  shows only black. The lens cap is off.
board: cxd1261
set: {scene: harbour, gamma: 0.45, lux: 1200}
steps:
  - repair:
      task: Bring the picture back.
      fault: {HTSG: 1}
      tools: [ENB, D2, HTSG, f_number]
      look: {pins: [VD, XSG1, XSG2, XSUB, XV1], line: 11, panel: sensor}
      hints:
        - Look at a whole field in the analyser. Which pins never move?
        - >-
          The photodiodes fill, but their charge never gets into the columns. That takes a pulse on
          XSG1 and XSG2, once a field.
        - One of the chip's inputs holds XSG back for as long as it is high.
      judge:
        - says: The picture is still too dark.
          if: [picture: {region: &face [0.77, 0.53, 0.8, 0.59], above: 120}]
        - says: The picture is too bright.
          if: [picture: {region: *face, below: 215}]
        - says: Smear is no picture, and the sign cannot be read.
          if: [picture: {region: [0.37, 0.77, 0.57, 0.85], statistic: deviation, above: 40}]
      solution: {HTSG: 0}
      wrong: [{f_number: 1}, {ENB: 0}, {D2: 1}, {HTSG: 0, f_number: 2}]
      why: >
        HTSG held back the readout pulses, so the columns carried only empty packets. The sync does
        not depend on them, which is why the monitor held steady.
