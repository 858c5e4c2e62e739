name: each mistake has its error code
board: ss11x
steps:
  - wait: 10 fields
  - serial: {send: 04 01 0F 23, expect: F0}  # A read has five bytes.
  - serial: {send: 05 08 0F 23 02, expect: F1}
  - serial: {send: 05 01 19 01 01, expect: F2}
  - serial: {send: 05 01 0F 00 01, expect: F3}
  - serial: {send: 05 01 0F 34 02, expect: F4}  # Past the end of CAT15.
  - serial: {send: 05 01 0F, expect: FD}
  - serial: {send: 05 01 0F 23 02 05 01 0F 23 02, expect: 03 76 34 FC}  # Talks over the reply.
  - serial: {send: 05 07 00 01 02, expect: 02 01}
  - serial: {send: 05 01 0F 23 02, expect: F5}
