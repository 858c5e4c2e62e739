name: the four modes of the serial shutter
board: cxd1261
set: {PS: 0}
steps:
  - set: {shutter_word: 0x4FA}  # High speed, load value 0FA.
  - expect: {probe: exposure, equals: 1/10169, tolerance: 0.1%, within: 3 fields}
  - set: {shutter_word: 0x000}  # Flickerless.
  - expect: {probe: exposure, equals: 1/100, tolerance: 0.5%, within: 3 fields}
  - set: {shutter_word: 0x3FD}  # Low speed, load value 1FD.
  - expect: {probe: exposure, equals: 4 fields, within: 6 fields}
  - set: {shutter_word: 0x600}  # No shutter.
  - expect: {probe: exposure, equals: 1 field, tolerance: 1 line, within: 4 fields}
