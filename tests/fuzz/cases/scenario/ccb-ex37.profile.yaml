HLR_LOW_GAMMA: 30
HLR_HIGH_SHUTTER: 9000
lens.zoom_ratio: 12
ntsc.xsg_width: 36
