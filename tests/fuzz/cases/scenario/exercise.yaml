board: cxd1261
steps:
  - repair:
      task: Mend it.
      fault: {lux: 1}
      tools: [lux, kelvin]
      look: {pins: [HD, I2C], panel: sensor}
      hints: [a, b]
      after: 1 line
      judge: [reset, {says: Dark., if: [expect: {probe: lux, above: 5}]}]
      solution: {lux: 9}
      wrong: [{kelvin: 3200}]
      why: So.
