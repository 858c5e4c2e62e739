name: pre-white balance adjustment, for a reference light of 6300 K (11-7)
board: mcb100
set: {noise: 0, kelvin: 6300}
steps:
  - wait: 8 fields
  - picture: {region: [0.2, 0.2, 0.8, 0.8], channel: chroma, above: 20}
  - serial: {send: 0D 08 00 00 00 00 00 00 00 00 13 00 00}  # AWB_RSFT
  - wait: 1 field
  - serial: {send: 0D 08 00 00 00 00 00 00 00 00 14 00 00}  # AWB_BSFT
  - wait: 1 field
  - serial: {send: 0D 08 00 08 00 60 00 00 00 00 15 65 00}  # User mode, AWB_USRR
  - wait: 1 field
  - serial: {send: 0D 08 00 08 00 60 00 00 00 00 16 58 00}  # AWB_USRB
  - wait: 1 field
  - picture: {region: [0.2, 0.2, 0.8, 0.8], channel: chroma, below: 2}
  - serial: {send: 0D 08 00 08 00 60 00 00 00 00 17 65 00}  # AWB_PRER
  - wait: 1 field
  - serial: {send: 0D 08 00 08 00 80 00 00 00 00 18 58 00}  # They wait for a reset
  - wait: 1 field
  - expect: {probe: WBR, equals: 0x3A}
  - serial: {send: 0D 08 00 00 00 00 02 A3 00 00 00 00 00}  # Write enable
  - wait: 1 field
  - serial: {send: 0D 08 00 00 00 00 01 A4 41 65 00 00 00}
  - wait: 1 field
  - serial: {send: 0D 08 00 00 00 00 01 A4 42 58 00 00 00}
  - wait: 1 field
  - serial: {send: 0D 08 00 00 00 00 02 A0 00 00 00 00 00}  # Write prohibit
  - wait: 2 fields
  - reset
  - wait: 10 fields
  - picture: {region: [0.2, 0.2, 0.8, 0.8], channel: chroma, below: 2}
  - expect: {probe: AWB_USRR, equals: 0x4C}
