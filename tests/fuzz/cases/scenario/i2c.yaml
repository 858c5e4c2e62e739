board: mb86s02
steps:
  - i2c: {address: 0x61, write: 07, expect: B0}
  - i2c:
      messages: [{address: 50h, write: 00}, {address: 80, read: 2}]
      status: address-nack
