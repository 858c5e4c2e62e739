name: Four-phase transfer
description: >
  Four gates, V1 to V4, repeat down each column. A gate whose XV pin is low makes a well that holds
  electrons; the others are barriers. Once a line, a well grows at its front and shrinks at its
  back, like a caterpillar, until every packet is one stage further down.

  Press Edge eight times, or Slow motion, and follow a packet in the Close-up.
board: cxd1261
set: {scene: harbour, gamma: 0.45, lux: 1200}
steps:
  - wait: 2 frames
  - picture: {above: 100}
  - predict:
      question: The wires of XV1 and XV3 get crossed. What do you see?
      look: {pins: [HD, XV1, XV2, XV3, XV4], line: 40, clock: 44, clocks: 180, column: 119,
             panel: charge}
      try: {fault.swap_pins: "XV1,XV3"}
      choices:
        - text: The picture, upside down
          if: [picture: {region: [0.14, 0.02, 0.21, 0.12], above: 120}]
        - text: No picture at all
          if: [picture: {statistic: max, below: 60}]
      answer: 2
      why: >
        The order of the phases is all that sets the direction. Now the packets walk away from the
        output and are lost at the far end. Under Controls you can hold or delay any pin as well.
