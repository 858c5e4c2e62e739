name: "recording-mb86s02"
version: 3
board: mb86s02
seed: 1
eeprom: "./recording-mb86s02.eeprom.bin"
steps:
  - wait: 15000000 ps
  - i2c: {messages: [{address: 0x50, write: '20 5A'}], at_once: true}
  - wait: 50294800000 ps
  - set: {lux: "300"}
  - wait: 15000000 ps
  - i2c: {messages: [{address: 0x61, write: '07'}, {address: 0x61, expect: B0}], at_once: true}
  - wait: 200399600000 ps
  - fingerprint: {pins: '2e46147ac855fac1', picture: '991931f439d0af9d'}
