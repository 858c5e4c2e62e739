name: sampling phase and drive show on the pins and in the picture (8.1)
board: ss11x
steps:
  - wait: 60 fields
  - serial: {send: 05 02 0C 05 04, expect: 02 04}  # AEHOLD
  - picture: {statistic: mean, above: 80}
  - serial: {send: 05 02 06 0D 05, expect: 02 05}  # DURG: RG falls 5 ns later.
  - wait: 1 field
  - measure: {quantity: width, pin: RG, equals: 22.46 ns, tolerance: 0.1 ns, for: 1 line}
  # The longest delays take XSHP out of the precharge level and into the pixel.
  - serial: {send: 05 02 06 0A F8, expect: 02 F8}  # DESHP
  - serial: {send: 05 02 06 15 02, expect: 02 02}  # 10NSDESHP
  - wait: 4 fields
  - picture: {statistic: mean, below: 40}
  - serial: {send: 05 02 06 0A 88, expect: 02 88}
  - serial: {send: 05 02 06 15 00, expect: 02 00}
  - wait: 4 fields
  - picture: {statistic: mean, above: 80}
  - serial: {send: 05 02 06 0F 70, expect: 02 70}  # DRBH1: off
  - wait: 4 fields
  - picture: {statistic: mean, below: 40}
