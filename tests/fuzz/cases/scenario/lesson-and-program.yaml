board: ccb-ex37
steps:
  - run: {command: [never-run], status: 1, output: a, timeout: 2 s, speed: max, cold: 1}
  - predict:
      question: Which?
      look: {line: 1}
      try: {kelvin: 3200}
      choices: [{text: a, if: &a [wait: 1 us]}, {text: b, if: *a}]
      answer: 2
