name: the bars and the levels of Table 9.15-10 give the colours of 75% bars (9.15)
board: ss11x
sweep:  # Cb and Cr are BT.601's.
  - {levels: 80 60 60 80, cb: 0, cr: 0, x: 0.04, to: 0.09}  # W
  - {levels: 60 40 60 40, cb: -84, cr: 14, x: 0.16, to: 0.21}  # Ye
  - {levels: 40 60 40 60, cb: 28, cr: -84, x: 0.29, to: 0.34}  # Cy
  - {levels: 60 20 20 60, cb: 56, cr: 70, x: 0.54, to: 0.59}  # Mg
  - {levels: 20 40 40 20, cb: -56, cr: -70, x: 0.41, to: 0.46}  # G
  - {levels: 40 00 20 20, cb: -28, cr: 84, x: 0.66, to: 0.71}  # R
  - {levels: 20 20 00 40, cb: 84, cr: -14, x: 0.79, to: 0.84}  # B
steps:
  - wait: 10 fields
  - serial: {send: 05 02 0C 05 01, expect: 02 01}  # CPUHOLD
  # Table 9.15-1.
  - serial: {send: 08 02 02 1F 40 C0 40 C0, expect: 05 40 C0 40 C0}  # The matrix
  - serial: {send: 08 02 02 25 26 1B D5 E9, expect: 05 26 1B D5 E9}  # Gain and hue
  - serial: {send: 06 02 02 37 00 00, expect: 03 00 00}
  - serial: {send: 07 02 04 01 40 40 20, expect: 04 40 40 20}  # White balance
  - serial: {send: 05 02 09 24 48, expect: 02 48}  # PGON
  - wait: 2 fields
  - picture: {region: [$x, 0.1, $to, 0.9], channel: cb, equals: $cb, tolerance: 3}
  - picture: {region: [$x, 0.1, $to, 0.9], channel: cr, equals: $cr, tolerance: 3}
  - serial: {send: 05 02 09 25 03, expect: 02 03}  # PGPAT: serial levels
  - serial: {send: 08 02 09 27 $levels, expect: 05 $levels}
  - wait: 2 fields
  - picture: {channel: cb, equals: $cb, tolerance: 3}
  - picture: {channel: cr, equals: $cr, tolerance: 3}
