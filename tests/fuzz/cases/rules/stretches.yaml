rules:
  - {name: a, width: A high and not (B low or D = 2), min: 2 ns, max: 9 ns, slack: 1 tick}
  - {name: b, period: A rises, equals: 10 ns, tolerance: 20 %, while: B high}
  - {name: c, from: A falls, to: B rises, max: 3 clocks of CL}
  - {name: d, since: D changes, to: (A high) ends, min: 1 ns, skip_over: 20 ns}
  - {name: e, count: {A rises: 1, B rises: 0.5}, between: HD falls, equals: 2, unit: lines}
  - {name: f, count: CL rises and not A falls, during: from A rises until B falls, max: 4}
