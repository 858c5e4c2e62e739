name: a mask hides part of the picture (9.14.1)
board: ss11x
set: {scene: bars}
steps:
  - wait: 10 fields
  - wait: 2 fields
  - picture: {region: [0.26, 0.25, 0.49, 0.48], channel: chroma, above: 20}
  - serial: {send: 05 02 09 24 44, expect: 02 44}  # MSKON
  - serial: {send: 05 02 09 01 32, expect: 02 32}  # MSK0HSET
  - serial: {send: 05 02 09 09 62, expect: 02 62}  # MSK0HRST
  - serial: {send: 05 02 09 11 25, expect: 02 25}  # MSK0VSET
  - serial: {send: 05 02 09 19 43, expect: 02 43}  # MSK0VRST
  - serial: {send: 07 02 09 21 00 00 00, expect: 04 00 00 00}  # Black
  - wait: 2 fields
  - picture: {region: [0.26, 0.25, 0.49, 0.48], statistic: max, equals: 16}
  - picture: {region: [0.26, 0.25, 0.49, 0.48], channel: chroma, statistic: max, equals: 0}
  - picture: {region: [0.26, 0.5, 0.49, 0.9], statistic: min, above: 60}
  - serial: {send: 07 02 09 21 40 C0 80, expect: 04 40 C0 80}  # Mid blue
  - wait: 2 fields
  - picture: {region: [0.26, 0.25, 0.49, 0.48], statistic: deviation, equals: 0}
  - picture: {region: [0.26, 0.25, 0.49, 0.48], above: 80}
  - picture: {region: [0.26, 0.25, 0.49, 0.48], channel: cb, above: 20}
  - picture: {region: [0.26, 0.25, 0.49, 0.48], channel: cr, below: -20}
  - serial: {send: 05 02 09 24 40, expect: 02 40}  # MSKON off
  - wait: 2 fields
  - picture: {region: [0.26, 0.25, 0.49, 0.48], statistic: deviation, above: 2}
