name: colour goes in the dark, and returns with hysteresis (10.3.2)
board: ss11x
set: {scene: bars, lux: 10}
steps:
  - wait: 10 fields
  - wait: 1 s
  - expect: {probe: AGCCNT, above: 0x60, below: 0xA0}
  - serial: {send: 05 01 08 03 01, expect: "02 ??"}  # AGCCNT
  - serial: {send: 06 02 0D 37 60 A0, expect: 03 60 A0}  # CRONPOINT and CROFFPOINT
  - serial: {send: 05 02 0C 0D 08, expect: 02 08}  # CROFFCTLON
  - wait: 2 fields
  - serial: {send: 05 01 0C 0D 01, expect: 02 08}
  - picture: {channel: chroma, above: 30}
  - set: {lux: 3}
  - expect: {probe: CROFFJUDG, equals: 1, within: 3 s}
  - wait: 2 fields
  - serial: {send: 05 01 0C 0D 01, expect: 02 18}
  - picture: {channel: chroma, statistic: max, equals: 0}
  - set: {lux: 10}
  - wait: 1 s
  - expect: {probe: AGCCNT, below: 0xA0}
  - serial: {send: 05 01 0C 0D 01, expect: 02 18}
  - picture: {channel: chroma, statistic: max, equals: 0}
  - set: {lux: 1000}
  - expect: {probe: CROFFJUDG, equals: 0, within: 3 s}
  - wait: 2 fields
  - picture: {channel: chroma, above: 30}
