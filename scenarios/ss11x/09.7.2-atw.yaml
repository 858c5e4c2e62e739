name: ATW makes grey neutral, and holds outside its frame (9.7.2, 9.7.8)
board: ss11x
set: {mode: ntsc510}
sweep: {light: [2500, 2850, 4000, 6500, 9500]}
steps:
  - set: {kelvin: $light}
  - wait: 250 fields
  - picture: {channel: cb, equals: 0, tolerance: 2}
  - picture: {channel: cr, equals: 0, tolerance: 2}
  - set: {kelvin: 40000}
  - wait: 60 fields
  - picture: {channel: cb, above: 5}
  - set: {kelvin: 2000}
  - wait: 60 fields
  - picture: {channel: cr, above: 5}
  # The gains have not moved.
  - set: {kelvin: $light, AWBHOLD: 1}
  - wait: 10 fields
  - picture: {channel: cb, equals: 0, tolerance: 2}
  - picture: {channel: cr, equals: 0, tolerance: 2}
