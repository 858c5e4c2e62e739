include: [eia, i2c-standard]
