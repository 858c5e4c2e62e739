ae.time_constant: 8
ntsc.xsub_rise: 30
ntsc.transfer_start: 20
specimen.vsub: 9000
