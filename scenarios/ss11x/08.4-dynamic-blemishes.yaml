name: dynamic blemish detection in a dim, moving scene (8.4.1)
board: ss11x
set: {mode: ntsc510, scene: moving, lux: 0.2, celsius: 50}
steps:
  - wait: 90 fields
  - picture: {statistic: max, above: 170}
  - serial: {send: 05 02 15 02 00, expect: 02 00}  # DYNDETON
  - serial: {send: 05 02 01 01 40, expect: 02 40}  # DEFON
  - serial: {send: 09 02 0B 0D 00 00 FF FF F0, expect: 06 00 00 FF FF F0}  # The whole picture.
  - serial: {send: 05 02 0B 05 C0, expect: 02 C0}  # DETREFL
  - serial: {send: 05 02 0B 04 04, expect: 02 04}  # FLDWAIT
  - serial: {send: 05 02 0B 08 FF, expect: 02 FF}  # DARKREFL
  - expect: {probe: DETLV0, equals: 0, for: 10 fields}
  - serial: {send: 05 02 15 02 04, expect: 02 04}
  - expect: {probe: DETLV5, above: 0xC0, within: 60 fields}
  - expect: {probe: SD5, equals: 1}
  - expect: {probe: DETLV6, equals: 0, for: 30 fields}
  - picture: {statistic: max, below: 140}
  - serial: {send: 05 02 15 02 08, expect: 02 08}  # ADDRRST
  - expect: {probe: DETLV0, equals: 0, within: 2 fields}
  - wait: 2 fields
  - picture: {statistic: max, above: 170}
