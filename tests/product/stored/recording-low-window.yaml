name: "recording-low-window"
version: 2
board: mb86s02
seed: 1
set: {scene: "patches"}
steps:
  - wait: 48180730000 ps
  - i2c: {messages: [{address: 0x61, write: '08 0B'}], at_once: true}
  - wait: 261698600000 ps
  - i2c: {messages: [{address: 0x61, write: '08 00'}], at_once: true}
  - wait: 7150072000 ps
  - i2c: {messages: [{address: 0x61, write: '09 AC'}], at_once: true}
  - wait: 210357692000 ps
  - fingerprint: {pins: 'fb919a76e2afd661', picture: '35cca13236e6210e'}
