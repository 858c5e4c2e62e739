board: ss11x
sweep: {lux: {from: 1, to: 3, step: 0.5}, t: [1 ms, 2 lines], tt: [$t]}
steps: [wait: $t, set: {celsius: $lux}]
