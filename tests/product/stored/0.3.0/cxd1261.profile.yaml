board: cxd1261
eia.hd_width: 96
