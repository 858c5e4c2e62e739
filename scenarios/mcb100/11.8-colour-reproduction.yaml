name: colour reproducibility adjustment (11-8)
board: mcb100
set: {noise: 0, scene: bars}
steps:
  - wait: 8 fields
  - wait: 1 s
  - picture: {region: [0.66, 0.2, 0.72, 0.8], channel: cr, above: 80}
  - picture: {region: [0.28, 0.2, 0.34, 0.8], channel: cr, below: -80}
  - serial: {send: 0D 02 86 AA 26 A4 04 FC 13 20 38 00 00}  # Less R-Y where R exceeds G
  - wait: 1 field
  - picture: {region: [0.66, 0.2, 0.72, 0.8], channel: cr, above: 30, below: 55}
  - picture: {region: [0.28, 0.2, 0.34, 0.8], channel: cr, below: -80}
  - picture: {region: [0.66, 0.2, 0.72, 0.8], channel: cb, below: -25}
  - serial: {send: 0D 02 86 AA 26 A4 04 FC 23 00 00 2B E9}  # Their hue, the other way
  - wait: 1 field
  - picture: {region: [0.66, 0.2, 0.72, 0.8], channel: cb, above: 25}
  - serial: {send: 0D 08 00 00 00 00 02 A3 00 00 00 00 00}  # Write enable
  - wait: 1 field
  - serial: {send: 0D 08 00 00 00 00 01 A4 4F 20 00 00 00}
  - wait: 1 field
  - serial: {send: 0D 08 00 00 00 00 01 A4 51 20 00 00 00}
  - wait: 1 field
  - serial: {send: 0D 08 00 00 00 00 01 A4 57 2B 00 00 00}
  - wait: 1 field
  - serial: {send: 0D 08 00 00 00 00 01 A4 59 2B 00 00 00}
  - wait: 1 field
  - serial: {send: 0D 08 00 00 00 00 02 A0 00 00 00 00 00}  # Write prohibit
  - wait: 2 fields
  - reset
  - wait: 10 fields
  - wait: 1 s
  - picture: {region: [0.66, 0.2, 0.72, 0.8], channel: cr, above: 30, below: 55}
  - picture: {region: [0.66, 0.2, 0.72, 0.8], channel: cb, above: 25}
  - picture: {region: [0.28, 0.2, 0.34, 0.8], channel: cr, below: -80}
