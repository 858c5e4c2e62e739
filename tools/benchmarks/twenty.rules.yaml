description: A CCD's timing specification. The first twelve rules are judged at every pixel.

pins:
  XSUB, XSG1: {may_rest: true}

rules:
  - {name: reset, width: RG high, min: 11 ns}
  - {name: pixel, period: RG rises, equals: 69.8 ns, tolerance: 3 %}
  - {name: clamp, width: SHP high, min: 10 ns, max: 25 ns}
  - {name: sample, width: SHD high, min: 10 ns, max: 25 ns}
  - {name: settle, from: RG falls, to: SHD rises, min: 20 ns, max: 40 ns}
  - {name: clamp-to-sample, from: SHP falls, to: SHD rises, min: 5 ns, max: 30 ns}
  - {name: still, never: SHD changes, while: RG high}
  - {name: sequence, order: [RG rises, SHP rises, SHD rises]}
  - {name: clock, duty: CL high, min: 45 %, max: 55 %}
  - {name: h1, width: H1 low and H2 high, min: 30 ns}
  - {name: crossing, skew: [H1 rises, H2 falls], max: 2 ns}
  - {name: sync-setup, setup: [HD, VD], before: CL rises, min: 10 ns}
  - {name: sync-hold, hold: [HD, VD], after: CL falls, min: 10 ns}
  - {name: hd, width: HD low, equals: 91 clocks of CL}
  - {name: pixels, count: RG rises, between: HD falls, equals: 910}
  - {name: lines, count: HD falls, between: VD falls, min: 262, max: 263}
  - {name: overlap, width: XV1 low and XV2 low, min: 1 us}
  - {name: h-at-rest, never: H1 changes, while: XV1 high}
  - {name: shutter, width: XSUB low, min: 1.5 us}
  - {name: readout, always: XV1 low, while: XSG1 low}
