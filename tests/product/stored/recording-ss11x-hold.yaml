name: "recording-ss11x-hold"
version: 2
board: ss11x
seed: 1
set: {lux: "1", scene: "patches"}
at:
  - "2s:CPUHOLD=1"
  - "2.1s:lux=30"
steps:
  - wait: 2473518911333 ps
  - fingerprint: {pins: 'b225434ebc391a2e', picture: 'aefd3b4bdbfc0851'}
