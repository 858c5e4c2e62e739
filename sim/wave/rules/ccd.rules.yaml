name: the CCD's drive
description: The drive of a four-phase interline CCD, at any pace

pins:
  XV1, XV2: {optional: true, idles: low, may_rest: false}
  XV3, XV4: {optional: true, idles: high, may_rest: false}
  CBLK: {optional: true, idles: high, may_rest: true}
  H1, H2: {optional: true}
  # A shutter may hold these back for as long as it likes.
  XSG1, XSG2, XSUB: {optional: true, idles: high, may_rest: true}

define:
  # The vertical driver inverts: a gate is high, and holds charge, while its XV pin is low.
  V1: XV1 low
  V2: XV2 low
  V3: XV3 low
  V4: XV4 low
  two-gates: V1 and (V2 or V3 or V4) or V2 and (V3 or V4) or V3 and V4

  # The gates follow no common pattern after a readout. It shows by XSG, or, where a shutter holds
  # that back, by two separate wells. The next transfer empties one of them.
  odd-wells: V1 and V3 and not V2 and not V4
  even-wells: V2 and V4 and not V1 and not V3
  readout: >
    (from XSG1 falls or XSG2 falls or odd-wells starts until V1 falls)
    or (from even-wells starts until V2 falls)

rules:
  - name: phase-order
    description: The gates open in turn
    order: [V1 rises, V2 rises, V3 rises, V4 rises]
    while: not readout
    unit: gates out of turn

  # 100 ns is camsim's own limit, from no datasheet. A fall that leaves one gate alone measures 0.
  - name: phase-overlap
    description: Each hands over gently
    since: V1 rises or V2 rises or V3 rises or V4 rises or two-gates ends
    to: V1 falls or V2 falls or V3 falls or V4 falls
    min: 100 ns
    slack: 1 tick

  - name: phase-barrier
    description: A barrier always stands
    together: [V1, V2, V3, V4]
    min: 0
    max: 3
    unit: gates high

  # A transfer has eight edges, and then a rest. Generators differ in which edge is the first.
  - name: h-at-rest
    description: H1 and H2 wait for the row
    count: {H1 changes: 1, H2 changes: 1}
    while: not (readout or odd-wells or even-wells or XSG1 low or XSG2 low)
    equals: 0
    unit: H edges in a transfer
    shortest_of:
      - {since: V3 rises, to: V4 falls and not V3 rises}
      - {since: V1 falls, to: V3 rises and not V1 falls}
      - {since: V4 rises, to: V1 falls and not V4 rises}
      - {since: V2 falls, to: V4 rises and not V2 falls}
      - {since: V1 rises, to: V2 falls and not V1 rises}
      - {since: V3 falls, to: V1 rises and not V3 falls}
      - {since: V2 rises, to: V3 falls and not V2 rises}
      - {since: V4 falls, to: V2 rises and not V4 falls}

  - name: xsub-outside-blanking
    description: The shutter fires unseen
    never: CBLK high
    while: XSUB low

  - name: readout-out-of-phase
    description: The readout finds a well
    cases:
      - {always: V1, while: XSG1 low}
      - {always: V3, while: XSG2 low}
