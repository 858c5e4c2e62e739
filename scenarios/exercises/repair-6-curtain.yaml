name: A grey curtain
description: >
  The cable between the timing generator and the CCD broke, and was soldered again in a hurry. Since
  then the picture is a dim curtain of upright folds, which stir when the boat goes by.
board: cxd1261
set: {scene: harbour, gamma: 0.45, lux: 1200}
steps:
  - repair:
      task: Find what is wrong with the cable, and put it right.
      fault: {fault.swap_pins: "XV2,XV3"}
      tools: [rewire, ENB, f_number]
      look: {pins: [HD, XV1, XV2, XV3, XV4], line: 40, clock: 44, clocks: 180, column: 119,
             panel: charge}
      hints:
        - >-
          Look at XV1 to XV4 at the start of a line, and step through their eight edges. A low pin
          makes a well. Does the well creep along, one gate at a time?
        - >-
          Between transfers, two neighbouring gates should hold each packet, so XV1 and XV2 should
          rest low, and the other two high.
        - XV1 and XV4 are as they should be. Each of the other two carries its neighbour's pulses.
      judge:
        - says: The sign cannot be read.
          if: [picture: {region: [0.37, 0.77, 0.57, 0.85], statistic: deviation, above: 40}]
        - says: The face is too dark.
          if: [picture: {region: &face [0.77, 0.53, 0.8, 0.59], above: 120}]
        - says: The face is too bright.
          if: [picture: {region: *face, below: 215}]
        - says: The two fields do not show the same picture.
          if: [picture: {region: *face, statistic: deviation, below: 3}]
      solution: {rewire: "XV2,XV3"}
      wrong: [{rewire: "XV1,XV4"}, {rewire: "XV1,XV3"}, {rewire: "XV3,XV4"}, {f_number: 1.4}]
      why: >
        With two phases crossed, the wells no longer hand their packets on in turn, and the charge
        of each column runs together. Columns never mix with each other, so the folds still showed
        how bright each one was.
