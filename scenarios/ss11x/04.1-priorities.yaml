name: the host keeps $what, and loses it otherwise (4.1, 9.1.6, 11.1)
board: ss11x
set: {mode: ntsc510}
sweep:
  # The byte `at` is written with `mine`, which stays only under `hold`.
  - {what: MIRROR under PDRHOLD, hold: '20', at: 01 01, mine: '10', theirs: '00'}
  - {what: MIRROR under CPUHOLD, hold: '01', at: 01 01, mine: '10', theirs: '00'}
  - {what: YGAIN under CPUHOLD, hold: '01', at: 02 08, mine: '40', theirs: '80'}
  - {what: AGCCNT under CPUHOLD, hold: '01', at: 08 03, mine: '30', theirs: '28'}
  - {what: AGCCNT under AEHOLD, hold: '04', at: 08 03, mine: '30', theirs: '28'}
  - {what: WBYUP under AWBHOLD, hold: '02', at: 04 06, mine: '70', theirs: D0}
  - {what: IBLKS1L under CLMPHOLD, hold: '08', at: 0B 0A, mine: '20', theirs: '40'}
  - {what: S2SEL under SGHOLD, hold: '10', at: 01 08, mine: '03', theirs: '00'}
  - {what: INTEXT under SGHOLD, hold: '10', at: 07 01, mine: '01', theirs: '00'}
steps:
  - wait: 30 fields
  - serial: {send: 05 02 $at $mine, expect: 02 $mine}
  - wait: 2 fields
  - serial: {send: 05 01 $at 01, expect: 02 $theirs}
  - serial: {send: 05 02 0C 05 $hold, expect: 02 $hold}
  - serial: {send: 05 02 $at $mine, expect: 02 $mine}
  - wait: 4 fields
  - serial: {send: 05 01 $at 01, expect: 02 $mine}
  - serial: {send: 05 02 0C 05 00, expect: 02 00}
  - wait: 4 fields
  - serial: {send: 05 01 $at 01, expect: 02 $theirs}
