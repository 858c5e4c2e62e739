name: "recording"
board: mb86s02
seed: 7
set: {XSLV: "1"}
eeprom: "./recording.eeprom.bin"
steps:
  - wait: 40789200000 ps
  - set: {lux: "40"}
  - wait: 6283873000 ps
  - i2c: {messages: [{address: 0x61, write: '07'}, {address: 0x61, expect: 63}], at_once: true}
  - wait: 6139281000 ps
  - i2c: {messages: [{address: 0x61, write: '2C 08'}], at_once: true}
  - wait: 1039145000 ps
  - fingerprint: {pins: '645a5fce151c0700', picture: '03dd6f77de127b04'}
