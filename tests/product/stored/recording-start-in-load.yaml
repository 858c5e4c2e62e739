name: "recording-start-in-load"
version: 2
board: mb86s02
seed: 1
set: {XSLV: "1"}
at:
  - "3000us:fault.stuck_bus=1"
  - "3001us:fault.stuck_bus=0"
eeprom: "./recording-start-in-load.eeprom.bin"
steps:
  - wait: 168834460000 ps
  - fingerprint: {pins: '22beba47187bb8e7', picture: '03dd6f77de127b04'}
