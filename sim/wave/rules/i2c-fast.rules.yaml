name: I2C fast mode
description: An I2C bus in fast mode, up to 400 kHz

include: i2c-bus

# The limits are those of the I2C-bus specification, NXP's UM10204.
rules:
  - {name: scl-period, description: 1 / fSCL, period: SCL rises, min: 2.5 us}
  - {name: scl-low, description: tLOW, width: SCL low, min: 1.3 us}
  - {name: scl-high, description: tHIGH, width: SCL high, min: 600 ns}
  - {name: start-hold, description: tHD;STA, from: start, to: SCL falls, min: 600 ns}
  - {name: start-setup, description: tSU;STA, since: SCL rises, to: start, min: 600 ns}
  - {name: data-setup, description: tSU;DAT, from: data, to: SCL rises, min: 100 ns}
  - {name: stop-setup, description: tSU;STO, since: SCL rises, to: stop, min: 600 ns}
  - {name: bus-free, description: tBUF, from: stop, to: start, min: 1.3 us}
