name: CCIR
description: Television of 625 lines, and the drive of its CCD

include: [ccd, composite-sync]
slack: 1 tick

# The limits are those of ITU-R BT.470. HD and VD get the same tolerance as the line.
rules:
  - name: line-period
    period: SYNC falls
    tolerance: 64 ns
    cases:
      - {equals: 64 us, skip_under: 48 us}
      - {equals: 32 us, skip_over: 48 us, note: a half line}
  - name: sync-width
    width: SYNC low
    min: 4.5 us
    max: 4.9 us
    skip_under: 3.5 us
    skip_over: 16 us
  - {name: equalising-width, width: SYNC low, min: 2.25 us, max: 2.45 us, skip_over: 3.5 us}
  - {name: broad-width, width: SYNC low, min: 27.1 us, max: 27.5 us, skip_under: 16 us}
  - name: vertical-sequence
    equals: 5
    unit: pulses a group
    cases:
      - {count: equalising, during: before-broad}
      - {count: broad, during: broad-group}
      - {count: equalising, during: after-broad}
  - name: lines-per-field
    count: {whole-line: 1, half-line: 0.5}
    between: first-broad
    equals: 312.5
    unit: lines
  - {name: front-porch, from: CBLK falls, to: SYNC falls, min: 1.2 us, max: 1.8 us}
  - {name: line-blanking, width: CBLK low, min: 11.7 us, max: 12.3 us, skip_over: 64 us}
  - {name: field-blanking, width: CBLK low, min: 1598 us, max: 1614.05 us, skip_under: 64 us}
  - {name: hd-period, period: HD falls, equals: 64 us, tolerance: 64 ns}
  - {name: vd-period, period: VD falls, equals: 20 ms, tolerance: 20 us}
