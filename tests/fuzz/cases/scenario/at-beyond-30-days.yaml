board: ss11x
at: ["999 hours:lux=1"]
steps: [reset]
