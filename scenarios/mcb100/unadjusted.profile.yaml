# A module that the factory's image does not suit.
board: mcb100
specimen.vsub: 7000
specimen.vrefy: 0x90
specimen.vrefc: 0x70
