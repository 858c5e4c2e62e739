name: autofocus follows the subject, or in mode 1 waits for its interval
board: ccb-ex37
sweep:
  - {MSR_AF: 0, rest: 100 ms}
  - {MSR_AF: 1, rest: 2 s}
set: {scene: bars, lux: 100, distance: 1, PR_ZOOM: 700}
steps:
  - wait: 5 s
  - expect: {probe: focus, equals: 1, tolerance: 0.1}
  - set: {distance: 0.25}
  - picture: {statistic: detail, below: 15}
  - expect: {probe: focus, equals: 1, tolerance: 0.1, for: $rest}
  - expect: {probe: focus, above: 3, within: 6 s}
  - wait: 2.5 s
  - expect: {probe: focus, equals: 4, tolerance: 0.1, for: 10 fields}
