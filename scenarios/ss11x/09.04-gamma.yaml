name: two gamma curves are stored, and GAMSEL switches between them (9.4.2, 9.4.4)
board: ss11x
steps:
  - wait: 10 fields
  # Only a first, whole write makes the EEPROM valid.
  - serial: {send: 05 07 00 01 02, expect: 02 01}
  - wait: 360 fields
  - serial: {send: 05 02 0C 05 01, expect: 02 01}  # CPUHOLD
  # Table 9.15-1.
  - serial: {send: 08 02 02 1F 40 C0 40 C0, expect: 05 40 C0 40 C0}  # The matrix
  - serial: {send: 08 02 02 25 26 1B D5 E9, expect: 05 26 1B D5 E9}  # Gain and hue
  - serial: {send: 06 02 02 37 00 00, expect: 03 00 00}
  - serial: {send: 07 02 04 01 40 40 20, expect: 04 40 40 20}  # White balance
  - serial: {send: 05 02 09 24 48, expect: 02 48}  # PGON
  - serial: {send: 0A 02 09 25 03 00 60 30 40 50, expect: 07 03 00 60 30 40 50}  # A flat pink
  - wait: 2 fields
  # With the standard gamma of 0.45.
  - picture: {equals: 185, tolerance: 1}
  - picture: {channel: cr, equals: 22.5, tolerance: 1}
  - serial: {send: 05 02 02 07 A8, expect: 02 A8}  # YGAMSEL 2, YKNEESEL 5
  - serial: {send: 05 02 02 1E A2, expect: 02 A2}  # CGAMMA 2, CKNEE 5
  - serial: {send: 06 02 0D 34 58 46, expect: 03 58 46}  # 6 and 2 for the user's two curves
  - serial: {send: 05 04 02 01 38, expect: 02 01}  # Store CAT2.
  - wait: 18 fields
  - serial: {send: 05 04 0D 01 38, expect: 02 01}  # Store CAT13.
  - wait: 18 fields
  - reset
  - wait: 12 fields
  - serial: {send: 05 02 0C 05 02, expect: 02 02}  # AWBHOLD
  - serial: {send: 07 02 04 01 40 40 20, expect: 04 40 40 20}
  - serial: {send: 05 02 09 24 48, expect: 02 48}  # PGON
  - serial: {send: 0A 02 09 25 03 00 60 30 40 50, expect: 07 03 00 60 30 40 50}
  - wait: 2 fields
  - picture: {above: 188}
  - picture: {channel: cr, above: 15, below: 21.5}
  - set: {P11: 1}  # GAMSEL
  - wait: 2 fields
  - picture: {above: 150, below: 180}
  - picture: {channel: cr, above: 25}
  - set: {P11: 0}
  - wait: 2 fields
  - picture: {above: 188}
