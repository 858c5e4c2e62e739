name: the loops follow a hundredfold dimming into warm light
board: mb86s02
set: {scene: grey, lux: 5000}
steps:
  - wait: 25 frames
  - picture: {above: 110, below: 130}
  - set: {lux: 50, kelvin: 3000}
  - picture: {below: 80}  # The AGC has only begun.
  - wait: 50 frames
  - picture: {above: 110, below: 130}
  - picture: {channel: cb, above: -2, below: 2}
  - picture: {channel: cr, above: -2, below: 2}
  - i2c: {address: 0x61, write: 03 08}  # Without AWB the lamp's colour shows.
  - picture: {channel: cr, above: 8}
