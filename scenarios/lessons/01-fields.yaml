name: Lines, fields and interlace
description: >
  A camera sends its picture as one long signal, row by row. Each fall of HD begins a line, and each
  fall of VD begins a field. A frame has 525 lines in two fields.

  Click in the analyser, or press Line a few times, and watch the red mark move down the picture.
  Scroll to zoom. Mark A and Mark B measure the time between two places of the cursor.
board: cxd1261
set: {scene: harbour, gamma: 0.45, lux: 1200}
steps:
  - predict:
      question: How many lines lie between one fall of VD and the next? Guess, and then measure.
      look: {pins: [VD, HD, FLD, CBLK, SYNC], line: 100, panel: scopes}
      choices:
        - text: "262"
          if: [measure: {quantity: lines_per_field, equals: 262, tolerance: 0.1, for: 3 fields}]
        - text: 262 and a half
          if: [measure: {quantity: lines_per_field, equals: 262.5, tolerance: 0.1, for: 3 fields}]
        - text: "525"
          if: [measure: {quantity: lines_per_field, equals: 525, tolerance: 0.1, for: 3 fields}]
      answer: 2
      why: >
        The half line starts the second field in mid-line, so a screen draws its rows between those
        of the first. That is interlace: 60 half pictures a second, for the price of 30 whole ones.
        The boat moves on between the two, which is why its mast looks like a comb.
