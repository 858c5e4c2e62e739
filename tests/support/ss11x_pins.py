"""The SS-11X's pins once its firmware runs, read with none of camsim's code."""

from footage import settings
from support import camsim, edges, read_vcd

# MODESEL: DCK in hertz (the notes' Table 10.1-1), then the standard's lines and line rate.
NTSC, PAL = (525, 4.5e6 / 286), (625, 15625)
MODES = {0x0: (19.06993e6, *NTSC), 0x6: (28.63636e6, *NTSC),
         0x3: (18.9375e6, *PAL), 0x9: (28.375e6, *PAL)}


def straps(modesel):
    return {f"P{12 + bit}": modesel >> bit & 1 for bit in range(4)}


def trace(pins, length, *options, start="6frames", **values):
    """{pin: [(nanoseconds, level), ...]}"""
    camsim("trace", "ss11x", "--pins", pins, "--from", start, "--for", length, "--timescale", "1ps",
           *settings(**values), *options, "-o", "t.vcd")
    return {pin: [(tick / 1000, level) for tick, level in changes]
            for pin, changes in read_vcd("t.vcd").items()}


def period(changes):
    falls = edges(changes, 0)
    return (falls[-1] - falls[0]) / (len(falls) - 1)
