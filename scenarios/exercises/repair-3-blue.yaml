name: Everybody looks cold
description: >
  This colour camera hung in a shop under warm lamps, and its picture was fine. Out here in the
  daylight, faces are grey and everything white is blue.
board: ss11x
set: {mode: ntsc510, scene: harbour, kelvin: 6300}
steps:
  - repair:
      task: Set the switches so that white is white again. The daylight has 6300 K.
      fault: {P0: 1, P2: 1}
      tools: [P0, P1, P2, P4, P11]
      look: {pins: [VD, XSG1, XSUB, P0, P1, P2], panel: loops}
      hints:
        - >-
          The analyser shows healthy pulses, but P0 and P2 are high. Watch the plot of the cast:
          does the firmware even try to correct it?
        - >-
          P0, P1 and P2 are the bits of AWBMODE, worth 1, 2 and 4. Mode 0 follows the light. Modes
          1, 3, 5 and 7 are fixed, for 4700, 4200, 3200 and 6300 K.
        - The camera is fixed for lamps of 3200 K. Let it follow the light, or fix it for daylight.
      after: 2 s
      judge:
        - says: The hat's white bobble still has a tint.
          if: [picture: {region: [0.775, 0.19, 0.795, 0.215], channel: chroma, below: 7}]
      solution: {P0: 0, P2: 0}
      wrong: [{P2: 0}, {P0: 0}, {P0: 0, P1: 1}, {P11: 1}]
      why: >
        Lamps give little blue, so their preset amplifies blue and holds red back. Daylight has
        plenty of blue already. Both the preset for 6300 K and the automatic mode put that right,
        but only the automatic mode will follow the sunset.
