ccd.full_well: 30000
ccd.blemishes: 9
ccd.smear_ppm: 100
