name: a field that reads the EEPROM serves neither the circuits nor the EVR (10-8-1, 10-8-3)
board: mcb100
set: {noise: 0}
steps:
  - wait: 8 fields
  - serial: {send: 0D 08 00 00 00 00 10 A8 00 00 00 00 00}
  - wait: 2 fields
  - serial: {send: 06 04 40 80 77 80}  # Half the VREFY, and 7 V
  - wait: 1 field
  - serial: {send: 03 02 43}  # Half the YGAIN
  - wait: 1 field
  - expect: {probe: SUBIN, equals: 9, for: 3 fields}
  - expect: {probe: sync_level, equals: 40}
  - picture: {region: [0.2, 0.2, 0.8, 0.8], above: 200}
  # Without E2RSW, CAT5 gives out its own second byte and not that of the EEPROM.
  - serial: {send: 04 05 1E FF, expect: "00 00 ?? FF"}
  - wait: 1 field
  - serial: {send: 0D 08 00 00 00 00 00 00 00 00 00 00 00}
  - expect: {probe: SUBIN, equals: 7, within: 2.1 fields}
  - expect: {probe: sync_level, equals: 20}
  - picture: {region: [0.2, 0.2, 0.8, 0.8], below: 130}
