name: The sample that came too late
description: The charge reaches the output, and yet the picture is black.
board: cxd1261
set: {scene: harbour, gamma: 0.45, lux: 1200}
steps:
  - repair:
      task: Bring the picture back.
      fault: {fault.shift_pin: "SHP:25ns"}
      tools: [retime, f_number]
      look: {pins: [H1, RG, SHP, SHD], line: 60, clock: 300, clocks: 4, panel: editor}
      hints:
        - A pixel is the difference between two samples. What does each of them find?
        - SHP must rise after RG has fallen, and before H1 falls.
      judge:
        - says: The picture is still too dark.
          if: [picture: {above: 100}]
      solution: {retime: "SHP:rise:-0.25clocks"}
      wrong: [{f_number: 1.4}]
      why: Both samples found the packet, so their difference was nothing.
