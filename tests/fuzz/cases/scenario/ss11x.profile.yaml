board: ss11x
ntsc760.hd_width: 91
ntsc760.xsg_fall: 600
ntsc760.transfer_step: 9
WBR: 0x40
