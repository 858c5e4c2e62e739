name: burst level adjustment (11-4)
board: mcb100
profile: unadjusted.profile.yaml
set: {noise: 0}
steps:
  - wait: 8 fields
  - expect: {probe: burst_level, above: 43}
  - serial: {send: 06 04 80 70 99 80}
  - wait: 1 field
  - expect: {probe: burst_level, equals: 40}
  - serial: {send: 0D 08 00 00 00 00 02 A3 00 00 00 00 00}  # Write enable
  - wait: 1 field
  - serial: {send: 0D 08 00 00 00 00 01 A4 1D 70 00 00 00}
  - wait: 1 field
  - serial: {send: 0D 08 00 00 00 00 02 A0 00 00 00 00 00}  # Write prohibit
  - wait: 2 fields
  - reset
  - wait: 10 fields
  - expect: {probe: burst_level, equals: 40}
