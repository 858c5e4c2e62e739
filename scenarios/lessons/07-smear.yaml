name: Smear and blooming
description: >
  The columns are covered, but a little light leaks in. Every packet that passes a bright lamp on
  its way out picks some up: that is smear. With far more light, the lamp's own packets overflow
  into their neighbours above and below: that is blooming.
board: cxd1261
set: {scene: spot, gamma: 0.45}
steps:
  - predict:
      question: >-
        We shorten the exposure 170 times, and make the light 170 times as strong. What changes?
      look: {pins: [VD, XSG1, XSUB], line: 60, panel: scopes}
      try: {ED0: 0, ED1: 0, ED2: 0, lux: 169500}
      choices:
        - text: Nothing, as the two cancel
          if: [picture: {region: [0.3, 0.1, 0.7, 0.2], statistic: deviation, below: 3}]
        - text: A bright band runs up and down through the lamp
          if: [picture: {region: [0.49, 0.1, 0.51, 0.2], above: 125}]
        - text: A bright band runs sideways through the lamp
          if: [picture: {region: [0.1, 0.49, 0.2, 0.51], above: 125}]
      answer: 2
      why: >
        XSUB drains only the photodiodes. The columns have no shutter, so their leak grows with the
        light. To see blooming, tick ED0 to ED2 again under Controls.
