name: The picture melts
description: >
  A new driver chip feeds the CCD, and every wire has been checked twice. The top of the picture is
  nearly right. Further down it stretches and runs like wet paint, and the beach never arrives.
board: cxd1261
set: {scene: harbour, gamma: 0.45, lux: 1200}
steps:
  - repair:
      task: Find the edge that is out of turn, and drag it back in the Timing editor.
      fault: {fault.retime: "XV2:rise:-22clocks"}
      tools: [retime, rewire, ENB]
      look: {pins: [HD, XV1, XV2, XV3, XV4], line: 40, clock: 44, clocks: 180, column: 119,
             panel: editor}
      hints:
        - >-
          Step through the eight XV edges at the start of a line, and follow one packet in the
          Close-up. Does it stay in one piece?
        - >-
          A well must shrink at its back, and never in its middle. Falls and rises should take
          turns, nine clocks apart.
        - XV2 rises too early. It belongs between the fall of XV4 and the fall of XV1.
      judge:
        - says: The sign cannot be read.
          if: [picture: {region: [0.37, 0.77, 0.57, 0.85], statistic: deviation, above: 40}]
        # Half of the charge gives about 126, and all of it 166.
        - says: The face is too dark, so some of the charge is lost.
          if: [picture: {region: &face [0.77, 0.53, 0.8, 0.59], above: 150}]
        - says: The face is uneven, so rows are still mixed.
          if: [picture: {region: *face, statistic: deviation, below: 3}]
      solution: {retime: "XV2:rise:+22clocks"}
      wrong:
        - {retime: "XV2:rise:+2clocks"}
        - {retime: "XV2:rise:+35clocks"}
        - {retime: "XV2:rise:+22clocks,XV3:fall:+13clocks"}
        - {rewire: "XV1,XV2"}
      why: >
        XV2 rose while the gates on both sides of it were wells, and so cut every packet in two. One
        half went on, and the other fell back into the next row's packet. The lower a row, the more
        transfers it needs, and the further its charge was spread.
