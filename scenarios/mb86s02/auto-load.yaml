name: the sensor loads its registers from the EEPROM
board: mb86s02
set: {eeprom_fitted: 1, XSLV: 1}
steps:
  - wait: 20 ms
  - i2c: {address: 0x61, write: 01, expect: 00}  # A blank EEPROM is refused.
  - i2c: {address: 0x50, write: 00 02 00 09 00 00 00 0E 58}  # VER first.
  - wait: 5 ms
  - reset
  - expect: {probe: XMM, equals: 0, within: 1 ms}
  - expect: {probe: XMM, equals: 1, within: 20 ms}
  - i2c: {address: 0x61, write: 01, expect: 80 09}
  - expect: {probe: T_HWID, equals: 0x58}
