"""What each parameter of the SS-11X's chroma path does to the picture (notes 9.3 to 9.12, 10.3)."""

import numpy as np
import pytest
from pytest import approx

from ss11x_pictures import PATTERN, chroma, flat, luma, pattern, picture

WHITE = flat(1, 1, 1)
PURPLE = flat(0.75, 0.25, 0.75)
FIRMWARE = dict(PURPLE, PGON=1, AEHOLD=1, AWBHOLD=1, AGCCNT=0x28)

# A colour in each quadrant of R-G and B-G, and the parameters that it obeys.
QUADRANTS = [
    (PURPLE, "RYGAIN1", "BYGAIN1", "RYHUE1", "BYHUE1"),
    (flat(1, 0.5, 0.125), "RYGAIN2", "BYGAIN2", "RYHUE2", "BYHUE2"),
    (flat(0.25, 0.75, 0.25), "RYGAIN3", "BYGAIN3", "RYHUE3", "BYHUE3"),
    (flat(0.125, 0.5, 1), "RYGAIN4", "BYGAIN4", "RYHUE4", "BYHUE4"),
]


@pytest.mark.parametrize("low, high, level", [
    ("CLS1RL", "CLS1RM", "PGSDCRS1"), ("CLS2RL", "CLS2RM", "PGSDCRS2"),
    ("CLS1BL", "CLS1BM", "PGSDCBS1"), ("CLS2BL", "CLS2BM", "PGSDCBS2")])
def test_a_clip_limits_its_own_pixels_in_chroma_alone(low, high, level):
    clipped = pattern(WHITE, {low: 0x40, high: 1})
    assert chroma(clipped) == chroma(pattern(WHITE, {level: 0x140 // 4})) != 0
    assert luma(clipped) == luma(pattern(WHITE))
    assert chroma(pattern(WHITE, {low: 0x40, high: 1}, CLSOFF=1)) == 0


@pytest.mark.parametrize("settings, degrees", [
    (dict(RMATY=0x20), 289), (dict(RMATC=0x80), 289),  # Less red: BT.601's cyan.
    (dict(BMATY=0x20), 171), (dict(BMATC=0x80), 171),  # Less blue: its yellow.
])
def test_the_matrix_tints_white(settings, degrees):
    tint = chroma(pattern(WHITE, settings, CKNEE=7))
    assert abs(tint) > 5 and np.angle(tint, deg=True) % 360 == approx(degrees, abs=7)


def test_chroma_gamma_and_knee():
    def red(*groups, **settings):
        return chroma(pattern(flat(0.25, 0, 0), *groups, **settings)).imag

    level = 0.25 * 0xE0 / 0x100
    assert red(CKNEE=7) == red(CKNEE=7, CGAMMA=0) == approx(red() * level ** 0.55, abs=1)
    assert red(CKNEE=6) == approx(red(CKNEE=7) / 2, abs=1)
    assert red(CGAMMA=0) > red() > red(CGAMMA=7) and red(CKNEE=0) == red()
    bright = dict(flat(1, 0.5, 0.5), PGGAIN=2)
    assert red(bright, CKNEE=0) < red(bright) < red(bright, CKNEE=5)


@pytest.mark.parametrize("quadrant", QUADRANTS, ids=lambda quadrant: quadrant[1])
def test_each_quadrant_has_its_own_gain_and_hue(quadrant):
    colour, *names = quadrant

    def seen(values, independent=1):
        others = {name: 0 for _, *group in QUADRANTS for name in group}
        return chroma(pattern(colour, others, dict(zip(names, values)), RBQUADON=independent))

    plain = seen([0x20, 0x20, 0, 0])
    assert min(abs(plain.real), abs(plain.imag)) > 15
    assert seen([0x10, 0x30, 0, 0]) == approx(complex(1.5 * plain.real, plain.imag / 2), abs=1.5)
    # A hue adds one difference to the other's axis, in 1/512 (docs/assumptions.md).
    # V is 0.877 (R-Y) and U is 0.493 (B-Y).
    cb_per_cr = (0.877 * 1.402) / (0.493 * 1.772)
    turned = seen([0x20, 0x20, 0x7F, 0x80]) - plain
    # R-G and B-G, from the terms that hues of 0 leave.
    red, blue = np.linalg.solve([[1, -0.135], [-0.252, 1]], [plain.imag * cb_per_cr, plain.real])
    assert turned == approx(complex(red / 4, -blue / cb_per_cr / 4), abs=1.5)
    assert seen([0x20, 0x20, 0, 0], independent=0) == (plain if "RYGAIN1" in names else 0)


@pytest.mark.parametrize("source", [PATTERN, dict(scene="bars", lux=40, kelvin=3200, CPUHOLD=1)],
                         ids=["generator", "ccd"])
def test_the_recommended_matrix_keeps_the_bars_near_their_hues(source):
    # Table 6.4-2 favours skin over a vectorscope's targets, so it may miss them a little.
    table = dict(RYGAIN1=0x3F, BYGAIN1=0x21, RYHUE1=0x80, BYHUE1=0xFF)
    frame = picture(source, table)
    # Yellow to blue, by BT.470's equations.
    for n, (r, g, b) in enumerate([(1, 1, 0), (0, 1, 1), (0, 1, 0), (1, 0, 1), (1, 0, 0),
                                   (0, 0, 1)], 1):
        y = 0.299 * r + 0.587 * g + 0.114 * b
        cb, cr = frame.cb[100, 48 * n + 24], frame.cr[100, 48 * n + 24]
        seen = complex(0.493 * 1.772 * cb, 0.877 * 1.402 * cr)
        assert abs(np.angle(seen / complex(0.493 * (b - y), 0.877 * (r - y)), deg=True)) < 15


@pytest.mark.parametrize("code, kept", enumerate([1, 0.5, 0.25, 0]))
def test_false_colour_suppress_amounts(code, kept):
    bright = dict(PURPLE, PGGAIN=2)
    assert chroma(pattern(bright, CSHLV=code)) == approx(kept * chroma(pattern(bright)), abs=1)
    # The last line of blue, above black.
    usual, cut = (pattern(PGHV=1, PGGAIN=2, CSVLV=level).cb[:, 100] for level in (0, code))
    assert cut[432] == approx(kept * usual[432], abs=1) and usual[432] > 40
    assert cut[400] == usual[400]


@pytest.mark.parametrize("code, threshold", enumerate([75, 81, 88, 94]))
def test_highlight_threshold(code, threshold):
    # Magenta, with Y from 0 to 100 %.
    cr = pattern(PGPAT=1, PGCOLOR=4, PGRION=1, PGGAIN=2, CSHLV=3, CSHTH=code).cr[100]
    assert 100 * np.flatnonzero(cr)[-1] / len(cr) == approx(threshold, abs=1)


@pytest.mark.parametrize("code, threshold", enumerate([25, 44, 63, 81]))
def test_vertical_threshold(code, threshold):
    def coloured(step):
        """With CR lines brighter than CB lines, every line has this aperture signal."""
        level = 0x20 + round(step * 0.64)
        return chroma(pattern(PGPAT=3, PGSDCRS2=level + 0x10, PGSDCRS1=level - 0x10, PGSDCBS2=0x20,
                              PGSDCBS1=0x20, CSVLV=3, CSVTH=code)) != 0

    assert coloured(threshold - 2) and not coloured(threshold + 2)


@pytest.mark.parametrize("name, downwards", [("HLEDDL2", 0), ("HLEDDL13", 0), ("HLEDV", 1)])
def test_edge_compensation_takes_the_colour_from_hard_edges(name, downwards):
    def fringe(direction, **settings):
        return np.abs(pattern(PGPAT=2, PGHV=direction, PGGAIN=2, **settings).cr).sum()

    assert fringe(downwards, **{name: 1}) < fringe(downwards) / 2
    assert fringe(1 - downwards, **{name: 1}) == fringe(1 - downwards)


@pytest.mark.parametrize("settings, share", [
    (dict(AGCCNT=0xA0), 1),
    (dict(AGCCNT=0xB8), (1 + 0x8A / 0xFF) / 2),
    (dict(AGCCNT=0xFF), 0x8A / 0xFF),
    (dict(AGCCNT=0xFF, CSPR=0), 1),
    (dict(AGCCNT=0x50, CSPRSTA=0x40, CSPREND=0x80, CSPRMIN=0), 0.75),
    (dict(AGCCNT=0x60, CRONPOINT=0x40, CROFFPOINT=0x50), 1),
    (dict(AGCCNT=0x60, CRONPOINT=0x40, CROFFPOINT=0x50, CROFFCTLON=1), 0),
    (dict(AGCCNT=0x48, CRONPOINT=0x40, CROFFPOINT=0x50, CROFFCTLON=1), 1),
])
def test_chroma_falls_with_gain(settings, share):
    usual = chroma(picture(FIRMWARE))
    assert abs(usual) > 40
    assert chroma(picture(FIRMWARE, settings)) == approx(share * usual, abs=2)


def test_outgain():
    rates = dict(OUTGAINMAX=2, YGAINRATE=0x99, RYGAINRATE=0x33, BYGAINRATE=0x66)
    usual = picture(FIRMWARE)
    off, on = (picture(FIRMWARE, rates, OUTGAIN=switch) for switch in (0, 1))
    assert (luma(off), chroma(off)) == (luma(usual), chroma(usual))
    assert luma(on) == approx(1.2 * luma(usual), abs=1)
    assert chroma(on) == approx(complex(0.8 * chroma(usual).real, 0.4 * chroma(usual).imag), abs=2)
