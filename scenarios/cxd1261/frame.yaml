name: a whole frame of every line-rate pin
board: cxd1261
set: {ED2: 0}  # 1/1000 s
sweep: {D1: [0, 1], D2: [0, 1]}
steps:
  - waveform:
      pins: [HD, VD, FLD, SYNC, CBLK, XV1, XV2, XV3, XV4, XSG1, XSG2, XSUB,
             CLP1, CLP2, CLP3, CLP4, PBLK]
      for: 1 frame
      golden: goldens/frame.pulses
