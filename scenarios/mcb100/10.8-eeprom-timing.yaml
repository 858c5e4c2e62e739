name: a read or write happens two fields after its packet, and E2RSW blinds AE (10-8)
board: mcb100
set: {noise: 0}
steps:
  - wait: 8 fields
  - serial: {send: 0D 08 00 00 00 00 10 A8 00 00 00 00 00}  # Read, but give nothing out yet
  - wait: 3 fields
  - serial: {send: 0D 08 00 00 00 00 08 00 00 00 00 00 00}
  - wait: 1 field
  - serial: {send: 09 05 1E FF 80 00 00 00 00, expect: "00 00 9D 00 01 60 8E 24 34"}
  - wait: 1 field
  - set: {lux: 200, kelvin: 6300}
  - expect: {probe: gain, below: 12, for: 1 s}
  - expect: {probe: WBR, equals: 0x3A}
  - serial: {send: 0D 08 00 00 00 00 00 00 00 00 00 00 00}
  - wait: 1 field
  - expect: {probe: gain, above: 29, within: 2 s}
  - expect: {probe: WBR, above: 0x3C}
  # The power goes one VD after a write's packet, and then two.
  - serial: {send: 0D 08 00 00 00 00 02 A3 00 00 00 00 00}
  - wait: 2 fields
  - serial: {send: 0D 08 00 00 00 00 01 A4 0F 55 00 00 00}
  - expect: {probe: E2WR, equals: 1, within: 1.1 fields}
  - wait: 0.9 fields
  - reset
  - wait: 8 fields
  - expect: {probe: YGAIN, equals: 0x86}
  - serial: {send: 0D 08 00 00 00 00 02 A3 00 00 00 00 00}
  - wait: 2 fields
  - serial: {send: 0D 08 00 00 00 00 01 A4 0F 55 00 00 00}
  - expect: {probe: E2WR, equals: 1, within: 1.1 fields}
  - wait: 1.1 fields
  - reset
  - wait: 8 fields
  - expect: {probe: YGAIN, equals: 0x55}
