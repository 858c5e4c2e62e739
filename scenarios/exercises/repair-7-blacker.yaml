name: Blacker than black
description: >
  The sampler behind the CCD was moved to a board of its own, at the end of some long wires. Since
  then the picture is darker than with the lens cap on. Yet the packets reach the output as they
  should.
board: cxd1261
set: {scene: harbour, gamma: 0.45, lux: 1200}
steps:
  - repair:
      task: Drag edges in the Timing editor until the picture is back.
      fault: {fault.shift_pin: "SHD:30ns"}
      tools: [retime, ENB, f_number]
      look: {pins: [H1, H2, RG, SHP, SHD], line: 50, clock: 480, clocks: 5, panel: editor}
      hints:
        - Zoom in on one pixel. In which order do RG, SHP, the fall of H1 and SHD come?
        - >-
          The packet is on the output node from the fall of H1 until RG rises. The rise of SHD
          samples the node.
        - SHD rises during RG. Drag both of its edges three eighths of a clock to the left.
      after: 1 frame
      judge:
        - says: The face is too dark.
          if: [picture: {region: &face [0.77, 0.53, 0.8, 0.59], above: 120}]
        - says: The face is too bright.
          if: [picture: {region: *face, below: 215}]
        - says: The sign cannot be read.
          if: [picture: {region: [0.37, 0.77, 0.57, 0.85], statistic: deviation, above: 40}]
      solution: {retime: "SHD:rise:-0.375clocks,SHD:fall:-0.375clocks"}
      wrong:
        - {retime: "SHD:fall:-0.125clocks"}
        - {retime: "SHD:rise:+0.25clocks,SHD:fall:+0.25clocks"}
        - {f_number: 1.4}
      why: >
        SHD came 30 ns late, when RG had already thrown the packet away. It sampled the reset pulse,
        which lies on the far side of black. Six metres of wire are enough for that delay.
