name: minimum gain adjustment (11-6)
board: mcb100
set: {noise: 0, scene: bars, lux: 400}
steps:
  - wait: 8 fields
  - serial: {send: 0D 08 30 00 00 00 00 00 00 00 00 00 00}  # AEADJUST
  - wait: 4 fields
  - expect: {probe: gain, equals: 10, for: 10 fields}
  - expect: {probe: exposure, equals: 1/60, tolerance: 1%}
  - set: {lux: 960}
  - expect: {probe: CCDOUT, equals: 0.25, tolerance: 1%, within: 4 fields}
  - serial: {send: 0D 08 30 00 00 00 00 00 00 00 04 30 00}  # AE_MIN
  - wait: 4 fields
  - expect: {probe: SHOUT, above: 1}
  - serial: {send: 0D 08 30 00 00 00 00 00 00 00 04 12 00}
  - wait: 4 fields
  - expect: {probe: SHOUT, equals: 0.8, tolerance: 1%}
  - serial: {send: 0D 08 00 00 00 00 02 A3 00 00 00 00 00}  # Write enable
  - wait: 1 field
  - serial: {send: 0D 08 00 00 00 00 01 A4 32 12 00 00 00}
  - wait: 1 field
  - serial: {send: 0D 08 00 00 00 00 02 A0 00 00 00 00 00}  # Write prohibit
  - wait: 2 fields
  - reset
  - wait: 10 fields
  - set: {lux: 5000}
  - expect: {probe: AGCCONT, equals: 0x12, within: 1 s, for: 10 fields}
