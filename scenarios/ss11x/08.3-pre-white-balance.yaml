name: pre-white balance moves ATW's range, from the next power-on (8.3.1)
description: The bench's filters are 2200 and 14000 K, which lie outside the default range.
board: ss11x
set: {mode: ntsc510, kelvin: 3200}
steps:
  - wait: 10 fields
  - serial: {send: 07 02 0F 05 00 00 00, expect: 04 00 00 00}  # ATW at its fastest.
  - serial:  # Spoils CAT19's gains.
      send: 0E 02 13 02 01 01 01 01 01 01 01 01 01 01
      expect: 0B 01 01 01 01 01 01 01 01 01 01
  - serial: {send: 05 07 00 01 02, expect: 02 01}
  - wait: 360 fields
  - serial: {send: 05 02 0C 02 21, expect: 02 21}  # ADJMODE
  - serial: {send: 05 02 0C 03 01, expect: 02 01}  # PREWBMODE
  - wait: 20 fields
  - picture: {channel: chroma, below: 4}
  - serial: {send: 05 02 0C 03 02, expect: 02 02}
  - wait: 2 fields
  - set: {kelvin: 2200}
  - wait: 20 fields
  - picture: {channel: chroma, below: 4}
  - serial: {send: 05 02 0C 03 03, expect: 02 03}
  - wait: 2 fields
  - set: {kelvin: 14000}
  - wait: 20 fields
  - picture: {channel: chroma, below: 4}
  - serial: {send: 05 02 0C 02 00, expect: 02 00}
  - wait: 2 fields
  - set: {kelvin: 2200}
  - serial: {send: 05 04 13 01 13, expect: 02 01}
  - wait: 30 fields
  - picture: {channel: chroma, above: 20}
  # Table 9.7-7 has 53h and 44h for about 3200 K.
  - expect: {probe: AWBPRER, equals: 0x53, tolerance: 5%}
  - expect: {probe: AWBPREB, equals: 0x44, tolerance: 5%}
  - expect: {probe: ATWSTARTR, equals: 0x53, tolerance: 5%}
  - expect: {probe: ATWSTARTB, equals: 0x44, tolerance: 5%}
  - reset
  - wait: 50 fields
  - picture: {channel: chroma, below: 4}
  - set: {kelvin: 14000}
  - wait: 30 fields
  - picture: {channel: chroma, below: 4}
  # Manual white balance ends at PRER1 and PREB1, and at PRER0 and PREB0.
  - set: {P2: 1, SFTSTEP: 31, SFTUP: 1}
  - wait: 40 fields
  - picture: {channel: chroma, below: 4}
  - set: {kelvin: 2200, SFTUP: 0, SFTDWN: 1}
  - wait: 40 fields
  - picture: {channel: chroma, below: 4}
  # Its preset is MWBPRESETR and MWBPRESETB.
  - set: {kelvin: 3200, SFTUP: 1}
  - wait: 10 fields
  - picture: {channel: chroma, below: 4}
