name: I2C standard mode
description: An I2C bus in standard mode, up to 100 kHz

include: i2c-bus

# The limits are those of the I2C-bus specification, NXP's UM10204.
rules:
  - {name: scl-period, description: 1 / fSCL, period: SCL rises, min: 10 us}
  - {name: scl-low, description: tLOW, width: SCL low, min: 4.7 us}
  - {name: scl-high, description: tHIGH, width: SCL high, min: 4 us}
  - {name: start-hold, description: tHD;STA, from: start, to: SCL falls, min: 4 us}
  - {name: start-setup, description: tSU;STA, since: SCL rises, to: start, min: 4.7 us}
  - {name: data-setup, description: tSU;DAT, from: data, to: SCL rises, min: 250 ns}
  - {name: stop-setup, description: tSU;STO, since: SCL rises, to: stop, min: 4 us}
  - {name: bus-free, description: tBUF, from: stop, to: start, min: 4.7 us}
