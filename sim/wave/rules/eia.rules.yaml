name: EIA
description: Television of 525 lines, and the drive of its CCD

include: [ccd, composite-sync]
slack: 1 tick

# The limits are those of ITU-R BT.470. HD and VD get the same tolerance as the line.
rules:
  - name: line-period
    period: SYNC falls
    tolerance: 64 ns
    cases:
      - {equals: 63.555556 us, skip_under: 48 us}
      - {equals: 31.777778 us, skip_over: 48 us, note: a half line}
  - name: sync-width
    width: SYNC low
    min: 4.6 us
    max: 4.8 us
    skip_under: 3.5 us
    skip_over: 16 us
  - {name: equalising-width, width: SYNC low, min: 2.2 us, max: 2.4 us, skip_over: 3.5 us}
  - {name: broad-width, width: SYNC low, min: 27 us, max: 27.2 us, skip_under: 16 us}
  - name: vertical-sequence
    equals: 6
    unit: pulses a group
    cases:
      - {count: equalising, during: before-broad}
      - {count: broad, during: broad-group}
      - {count: equalising, during: after-broad}
  - name: lines-per-field
    count: {whole-line: 1, half-line: 0.5}
    between: first-broad
    equals: 262.5
    unit: lines
  - {name: front-porch, from: CBLK falls, to: SYNC falls, min: 1.27 us, max: 2.22 us}
  - {name: line-blanking, width: CBLK low, min: 10.7 us, max: 11.1 us, skip_over: 63.555556 us}
  - name: field-blanking
    width: CBLK low
    min: 1205.555564 us
    max: 1347.566676 us
    skip_under: 63.555556 us
  - {name: hd-period, period: HD falls, equals: 63.555556 us, tolerance: 64 ns}
  - {name: vd-period, period: VD falls, equals: 16.68333345 ms, tolerance: 16.8 us}
