name: packets
board: ss11x
version: 1
seed: 7
set: {scene: bars, lux: 2e3, mains: 50}
at: ["2 fields:noise=0"]
steps:
  - wait: 12 fields
  - serial: {send: 05 01 0F 23 02, expect: "03 ?? 34", within: 50 ms, baud: 9600}
  - serial: {send: [05h, 0x01], at_once: true, stop_bits: 2}
  - microcomputer: {send: "0501", expect: none, hertz: 100000, raw: yes}
  - reset
