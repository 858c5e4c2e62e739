name: Horizontal transfer and double sampling
description: >
  Each line, one row of packets drops into the horizontal register, and H1 and H2 hurry it to the
  output node at 14 million pixels a second. For each pixel, RG empties the node, SHP samples it
  empty, the packet falls in and pulls the voltage down, and SHD samples it again. The pixel is the
  difference.

  Press Edge and watch the node and the output in the Close-up.
board: cxd1261
set: {scene: harbour, gamma: 0.45, lux: 1200}
steps:
  - predict:
      question: SHD comes 20 ns late, and so lands in the next pixel's RG pulse. What happens?
      look: {pins: [H1, H2, RG, SHP, SHD], line: 50, clock: 480, clocks: 5, panel: charge}
      try: {fault.shift_pin: "SHD:20ns"}
      after: 1 frame
      choices:
        - text: The picture moves by a third of a pixel
          if: [picture: {above: 100}]
        - text: The picture is lost
          if: [picture: {below: 20}]
      answer: 2
      why: >
        By then RG has thrown the packet away, so SHD samples the reset pulse. Each pixel exists at
        the output for only about 35 ns, which is why timing generators have delay settings.
