description: I2C's conditions by name, for i2c-standard and i2c-fast; it has no rules of its own

pins:
  SCL, SDA: {pulled: high, may_rest: high}

define:
  # SDA may change at the very moment at which SCL falls.
  start: SDA falls and SCL high and not SCL falls
  stop: SDA rises and SCL high and not SCL falls
  busy: from start until stop
  # At power-up both lines rise together, which is no data.
  data: >
    SDA changes and SCL low and not SCL rises
    or SDA changes and busy and not start and not stop
