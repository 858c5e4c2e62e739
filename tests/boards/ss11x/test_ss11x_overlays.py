"""The SS-11X's pattern generator, masks and window markers (notes 9.15, 9.14 and 9.5)."""

import numpy as np
import pytest
from pytest import approx

from ss11x_pictures import bounds, chroma, luma, pattern, picture

BLACK = dict(PGGAIN=0)
MASKS = [("MSK0HSET", "MSK0HRST", "MSK0VSET", "MSK0VRST"),
         ("MSK1HSET", "MSK1HRST", "MSK1VSET", "MSK1VRST"),
         ("MSK2HSET", "MSK2HRST", "MSK2VSET", "MSK2VRST"),
         ("MSK3HSET", "MSK3HRST", "MSK3VSET", "MSK3VRST"),
         ("MSK4HSET", "MSK4HRST", "MSK4VSET", "MSK4VRST"),
         ("MSK5HSET", "MSK5HRST", "MSK5VSET", "MSK5VRST"),
         ("MSK6HSET", "MSK6HRST", "MSK6VSET", "MSK6VRST"),
         ("MSK7HSET", "MSK7HRST", "MSK7VSET", "MSK7VRST")]


def mask(n, left, top, right, bottom):
    return dict(zip(MASKS[n], (left // 4 + 2, right // 4 + 2, top // 4 + 7, bottom // 4 + 7)),
                MSKON=1)


MIDDLE = mask(0, 300, 200, 500, 300)


@pytest.mark.parametrize("colour", range(7))
def test_rasters_and_both_kinds_of_bars_have_the_same_colours(colour):
    raster, across, down = pattern(PGPAT=1, PGCOLOR=colour), pattern(), pattern(PGHV=1)
    column, row = 96 * colour + 48, 62 * colour + 30
    assert raster.y[246, 384] == across.y[246, column] == down.y[row, 384]
    assert chroma(raster) == complex(across.cb[246, column // 2], across.cr[246, column // 2])
    assert chroma(raster) == complex(down.cb[row, 192], down.cr[row, 192])


@pytest.mark.parametrize("code, gain", enumerate([0, 1, 2, 4]))
def test_pattern_gain(code, gain):
    assert luma(pattern(PGPAT=1, PGCOLOR=5, YKNEESEL=6, PGGAIN=code)) == approx(25 * gain, abs=0.5)


def test_ramps():
    def rises(line):
        return all(np.diff(line[8:-8]) >= 0) and np.ptp(line) > 150

    assert rises(pattern(PGPAT=1, PGRION=1).y[100])
    assert rises(pattern(PGPAT=1, PGRION=1, PGHV=1).y[::2, 100])
    assert rises(pattern(PGRION=1).y[::2, 48])  # Along the bars.
    assert rises(pattern(PGRION=1, PGHV=1).y[30])
    assert rises(pattern(PGCOLOR=7, PGPAT=2, PGHV=1).y[100])  # It overrides the others.
    assert np.ptp(pattern(PGPAT=3, PGRION=1, PGSDCRS1=0x80, PGSDCBS1=0x80).y) == 0


def test_impulse():
    assert bounds(pattern(PGPAT=2).y > 100) == approx((384, 0, 386, 494), abs=1)
    assert bounds(pattern(PGPAT=2, PGHV=1).y > 100) == (0, 246, 768, 248)
    assert bounds(pattern(PGPAT=2, PGHV=1, PGRION=1).y < 100) == (0, 246, 768, 248)


def test_half_pattern_and_half_picture():
    mixed = pattern(PGRAWMIX=1).y
    assert np.array_equal(mixed[:240], pattern().y[:240])
    assert np.array_equal(mixed[254:], pattern(PGON=0).y[254:])


def test_the_mirror_turns_neither_pattern_nor_masks():
    assert np.array_equal(pattern(MIRROR=1).cb[:, 24::48], pattern().cb[:, 24::48])
    assert bounds(pattern(BLACK, MIDDLE, MIRROR=1).y > 16) == (300, 200, 500, 300)


def test_eight_masks():
    boxes = [(80 * n, 40 * n, 84 * n + 20, 44 * n + 12) for n in range(8)]
    masks = [mask(n, *box) for n, box in enumerate(boxes)]
    expected = np.zeros((494, 768), bool)
    for left, top, right, bottom in boxes:
        expected[top:bottom, left:right] = True
    assert np.array_equal(pattern(BLACK, *masks).y > 16, expected)


@pytest.mark.parametrize("fault", [dict(MSKON=0), dict(MSK0HSET=1), dict(MSK0HRST=10),
                                   dict(MSK0VRST=10)])
def test_masks_that_are_not_shown(fault):
    assert pattern(BLACK, MIDDLE, fault).y.max() == 16


def test_mask_colour_and_delays():
    levels = [luma(pattern(MIDDLE, MSKYLVL=low, MSKYLVM=high))
              for low, high in [(0, 0), (0x80, 0), (0, 1)]]
    assert levels == approx([0, levels[2] / 2, levels[2]], abs=0.5) and levels[2] > 50
    tinted = pattern(BLACK, MIDDLE, MSKBYLV=0x20, MSKRYLV=0xE0, MSKDLY=3, MSKDLC=8)
    assert chroma(tinted).real > 10 and chroma(tinted).imag < -10
    assert bounds(tinted.y > 16) == (303, 200, 503, 300)
    assert bounds(tinted.cb != 0) == bounds(tinted.cr != 0) == (154, 200, 254, 300)


def test_held_masks_take_the_picture_at_their_corners_and_the_lowest_is_on_top():
    bars = pattern()
    held = pattern(mask(1, 140, 100, 600, 300), mask(0, 520, 200, 700, 400), MSKHLD=1)
    assert held.y[150, 590] == bars.y[100, 140] and held.cb[150, 295] == bars.cb[100, 70]
    assert held.y[250, 590] == bars.y[200, 520] and held.cr[250, 295] == bars.cr[200, 260]


def marked_cells(*groups, **settings):
    return np.array(bounds(pattern(BLACK, *groups, OPDWMK=1, **settings).y > 16)) / (
        [768 / 15, 494 / 15] * 2)


WINDOW = dict(OPDW4HST=2, OPDW4VST=3, OPDW4HW=6, OPDW4VW=4, OPDW4HSTM=7, OPDW4VSTM=5)


@pytest.mark.parametrize("settings, cells", [
    (dict(OPDDISP=5), (2, 3, 8, 7)),
    (dict(OPDDISP=5, MIRROR=1), (7, 5, 13, 9)),
    (dict(OPDDISP=5, MIRROR=1, OPDW4HSTM=0, OPDW4HW=15, OPDWHSTM=51), (1, 5, 15, 9)),
])
def test_the_centre_window_is_marked(settings, cells):
    assert marked_cells(WINDOW, settings) == approx(cells, abs=0.3)


def test_the_five_windows_tile_the_grid():
    marks = [pattern(BLACK, WINDOW, OPDWMK=1, OPDDISP=n).y > 16 for n in range(8)]
    assert [mark.any() for mark in marks] == [False] + [True] * 5 + [False] * 2
    assert (sum(marks)[:480] == 1).all()
    assert picture(BLACK, PGON=1, OPDDISP=5).y.max() == 16
