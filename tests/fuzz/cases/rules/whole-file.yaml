name: Ours
description: Every key of a file
while: awake
clock: CL
slack: 1 ns
include: {file: i2c-fast, map: {SCL: A, SDA: B}, prefix: bus-, while: HD high}
pins:
  A, B: {may_rest: 20 ns, pulled: high}
  GONE: {optional: true, idles: low}
define:
  awake: VD high or GONE high
  pixel: CL rises and HD high
rules:
  - {name: bus-scl-low, width: A low, min: 1 clock}
  - {name: a, max: 2, cases: [{count: pixel, during: A low}, {count: pixel, between: B rises}]}
  - {name: b, min: 1 ns, shortest_of: [{width: A high}, {width: A low}]}
