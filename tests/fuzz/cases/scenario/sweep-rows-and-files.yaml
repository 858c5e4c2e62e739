board: mb86s02
sweep: [{noise: 0}, {noise: 1}]
eeprom: case.yaml
profile: case.yaml
preset: case.yaml
steps: [reset]
