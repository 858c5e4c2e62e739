name: "recording-reset-in-load"
version: 2
board: mb86s02
seed: 1
set: {XSLV: "1"}
at:
  - "0.02s:XRESET=0"
  - "0.03s:XRESET=1"
  - "0.0303s:XRESET=0"
  - "0.05s:XRESET=1"
eeprom: "./recording-reset-in-load.eeprom.bin"
steps:
  - wait: 219768927000 ps
  - fingerprint: {pins: 'ee03d16e6f70c989', picture: '03dd6f77de127b04'}
