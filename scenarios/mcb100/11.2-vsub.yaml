name: VSUB adjustment (11-2)
board: mcb100
profile: unadjusted.profile.yaml
set: {noise: 0, lux: 100000, AE: 1, AGCCONT: 0, SHTON: 0}
steps:
  - wait: 8 fields
  # 2 V too much halves the wells, so the knee is not reached to its end.
  - expect: {probe: SUBIN, equals: 9}
  - set: {YGAIN: 0x60}
  - picture: {region: [0.2, 0.2, 0.8, 0.8], below: 175}
  - serial: {send: 06 04 80 80 77 80}
  - wait: 1 field
  - expect: {probe: SUBIN, equals: 7}
  - picture: {region: [0.2, 0.2, 0.8, 0.8], above: 185}
  - serial: {send: 0D 08 00 00 00 00 02 A3 00 00 00 00 00}  # Write enable
  - wait: 1 field
  - serial: {send: 0D 08 00 00 00 00 01 A4 1E 77 00 00 00}
  - wait: 1 field
  - serial: {send: 0D 08 00 00 00 00 02 A0 00 00 00 00 00}  # Write prohibit
  - wait: 2 fields
  - reset
  - wait: 10 fields
  - expect: {probe: SUBIN, equals: 7}
