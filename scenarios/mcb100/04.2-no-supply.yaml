name: without its supply the module gives no video, no VSUB and no reply (4-2)
board: mcb100
steps:
  - wait: 8 fields
  - set: {POWER: 0}
  - wait: 1 ms
  - expect: {probe: sync_level, equals: 0}
  - expect: {probe: burst_level, equals: 0}
  - expect: {probe: SUBIN, equals: 0}
  - serial: {send: 03 02 86, expect: none, within: 20 ms}
