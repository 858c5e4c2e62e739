name: a one-shot that cannot succeed still ends within T2
board: ccb-ex37
set: {scene: black, noise: 0}
steps:
  - expect: {probe: DSR, equals: 1, within: 1 s}
  - serial: {send: 87 08 01 40 CE, expect: F8 00 00 F8, within: 200 ms}  # White balance.
  - serial: {send: 82 08 00 8A, expect: FA 00 01 40 BB, within: 200 ms}
  - serial: {expect: FC 00 00 FC, within: 9.6 s}
  - serial: {send: 82 08 00 8A, expect: FA 00 01 00 FB, within: 200 ms}
  - expect: {probe: gain, equals: 24, tolerance: 0.01}
