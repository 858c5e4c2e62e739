name: Colour from a complementary mosaic
description: >
  A photodiode is blind to colour, so a colour CCD has tiny filters: cyan and yellow in one row,
  green and magenta in the next. Two rows are added in the column. Neighbouring packets then sum to
  the brightness, and differ by red on one line and by blue on the next.

  This camera has no colour processing, so you will see the raw packets.
board: cxd1261
set: {scene: bars, lux: 2500, noise: 0}
steps:
  - predict:
      question: We put the mosaic on the chip. How does the red bar, third from the right, look?
      look: {pins: [HD, XV1, H1], line: 60, clock: 680, clocks: 12, column: 520, panel: scopes}
      try: {mosaic: complementary}
      choices:
        - text: An even grey, only darker
          if: [picture: {region: [0.65, 0.2, 0.72, 0.8], statistic: detail, below: 3}]
        - text: Finely striped
          if: [picture: {region: [0.65, 0.2, 0.72, 0.8], statistic: detail, above: 10}]
      answer: 2
      why: >
        Red light passes yellow and magenta, but not cyan and green, so the packets alternate. The
        depth of the stripes is the colour. The board ss11x turns them back into red.
