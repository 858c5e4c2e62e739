name: registers over I2C, and a read on the wires
board: mb86s02
steps:
  - waveform:
      pins: [SCL, SDA]
      golden: goldens/read.vcd
      during:
        - i2c: {address: 0x61, write: 07, expect: B0}
  - i2c: {address: 0x61, write: 2C 10 EB}
  - i2c: {address: 0x61, write: 2C, expect: 10 EB}
  - set: {MSEL2: 1}
  - i2c: {address: 0x61, status: address-nack}
  - reset
  - wait: 1 ms
  - i2c: {address: 0x60, write: 2C, expect: 00 FF}
