name: sharper edges are stored, without and with the suppress function (9.8)
board: ss11x
steps:
  - wait: 10 fields
  # Only a first, whole write makes the EEPROM valid.
  - serial: {send: 05 07 00 01 02, expect: 02 01}
  - wait: 360 fields
  - serial: {send: 06 02 09 24 48 0E, expect: 03 48 0E}  # Pattern: a black line on white
  - wait: 2 fields
  # The white is at 222, and aperture correction gives the line a brighter rim.
  - picture: {statistic: max, above: 226, below: 238}
  - serial: {send: 05 02 0C 08 01, expect: 02 01}  # VHAPGCTL
  - serial: {send: 06 02 02 01 F0 2F, expect: 03 F0 2F}  # HAPGH 3, HAPGL 3, VAPG 15
  - serial: {send: 05 02 02 04 3C, expect: 02 3C}  # VHAPG 15
  - serial: {send: 05 04 02 01 38, expect: 02 01}  # Store CAT2.
  - wait: 18 fields
  - serial: {send: 05 04 0C 01 0D, expect: 02 01}  # Store CAT12.
  - wait: 18 fields
  - reset
  - wait: 12 fields
  - serial: {send: 06 02 09 24 48 0E, expect: 03 48 0E}  # Pattern: a black line on white
  - serial: {send: 05 02 0C 05 04, expect: 02 04}  # AEHOLD
  - serial: {send: 05 02 08 03 FF, expect: 02 FF}  # AGCCNT
  - wait: 2 fields
  - picture: {statistic: max, above: 244}
  # The same gains, but VHAPGCTL is not kept.
  - serial: {send: 05 02 0C 05 00, expect: 02 00}
  - serial: {send: 05 02 0C 08 00, expect: 02 00}
  - serial: {send: 05 04 0C 01 0D, expect: 02 01}
  - wait: 18 fields
  - reset
  - wait: 12 fields
  - serial: {send: 07 02 0D 10 60 90 00, expect: 04 60 90 00}  # ASPRSTA, ASPREND, ASPRMIN
  - serial: {send: 05 04 0D 01 38, expect: 02 01}  # Store CAT13.
  - wait: 18 fields
  - reset
  - wait: 12 fields
  - serial: {send: 06 02 09 24 48 0E, expect: 03 48 0E}  # Pattern: a black line on white
  - serial: {send: 05 02 0C 05 04, expect: 02 04}
  - serial: {send: 05 02 08 03 60, expect: 02 60}
  - wait: 2 fields
  - picture: {statistic: max, above: 244}
  - serial: {send: 05 02 08 03 90, expect: 02 90}
  - wait: 2 fields
  - picture: {statistic: max, equals: 222, tolerance: 1}
