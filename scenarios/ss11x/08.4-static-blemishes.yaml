name: static blemish detection (8.4.1)
board: ss11x
set: {lux: 0, celsius: 40}
sweep: {mode: [ntsc510, pal760]}
steps:
  - wait: 10 fields
  - serial: {send: 05 07 00 01 02, expect: 02 01}  # Makes the EEPROM valid.
  - wait: 360 fields
  - picture: {statistic: max, above: 110}
  - serial: {send: 05 02 01 01 40, expect: 02 40}  # DEFON
  - serial: {send: 09 02 0B 0D 00 00 FF FF F0, expect: 06 00 00 FF FF F0}  # The whole picture.
  - serial: {send: 05 02 0B 05 60, expect: 02 60}  # DETREFL
  - serial: {send: 05 02 0C 02 22, expect: 02 22}  # ADJMODE
  - serial: {send: 05 01 0C 04 01, expect: 02 00}
  - expect: {probe: BLMDETFIN, equals: 1, within: 30 fields}
  - serial: {send: 05 01 0C 04 01, expect: 02 40}
  - serial: {send: 05 02 0C 02 00, expect: 02 00}
  - expect: {probe: BLMDETFIN, equals: 0, within: 2 fields}
  # The CCD has six, and noise adds none.
  - expect: {probe: DETLV5, above: 0x60}
  - expect: {probe: DETLV6, equals: 0}
  - expect: {probe: SD0, equals: 0}
  - set: {noise: 0}
  - wait: 4 fields
  - picture: {statistic: max, below: 60}
  - serial: {send: 05 02 0B 01 02, expect: 02 02}  # DEFMK
  - wait: 2 fields
  - picture: {statistic: max, above: 220}
  # They are in the EEPROM, so neither a restart nor ADDRRST forgets them.
  - wait: 18 fields
  - reset
  - wait: 11 fields
  - serial: {send: 05 02 15 02 08, expect: 02 08}
  - serial: {send: 05 02 01 01 40, expect: 02 40}
  - wait: 60 fields
  - picture: {statistic: max, below: 60}
