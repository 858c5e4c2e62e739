"""The SS-11X's automatic exposure, judged field by field from its video."""

from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageOps

from footage import FLAT, film

GAMMA = 0.45
TARGET = 219 * 0.24 ** GAMMA  # From docs/assumptions.md.


def shoot(start=60, frames=1, **values):
    return film(board="ss11x", start=f"{start}fields", frames=frames,
                **{"mode": "ntsc510", **values})


def field_levels(frames=9, **values):
    pictures = shoot(frames=frames, **values)[FLAT]
    return np.stack([pictures[:, first::2].mean((1, 2)) for first in (0, 1)], 1).ravel()


def level_of_cell(picture, column, row):
    """In the 15 by 15 grid."""
    height, width = picture.shape
    y, x = int((row + 0.5) * height / 15), int((column + 0.5) * width / 15)
    return picture[y - 4:y + 4, x - 4:x + 4].mean()


def scene_of(cells):
    Image.fromarray(np.kron(cells, np.ones((30, 40))).astype(np.uint8)).save("cells.png")
    return "cells.png"


@pytest.mark.parametrize("mode, lux", [
    *(("ntsc510", lux) for lux in (5, 20, 70, 200, 900, 1300, 5000, 30_000, 100_000)),
    *((mode, lux) for mode in ("pal510", "ntsc760", "pal760") for lux in (5, 100_000))])
def test_ae_settles_without_hunting(mode, lux):
    levels = field_levels(mode=mode, lux=lux, noise=1, frames=15)
    assert np.abs(levels - TARGET).max() < 2
    assert np.ptp(levels) < 1


@pytest.mark.parametrize("lux", [10, 20_000])
def test_a_larger_aespeed_is_slower_and_none_overshoots(lux):
    waits = []
    for speed in (0, 4, 12):
        errors = field_levels(start=10, frames=30, lux=lux, AESPEED=speed) - TARGET
        assert (errors * np.sign(errors[0])).min() > -2
        waits.append(np.flatnonzero(np.abs(errors) > 3).max())
    assert waits[0] < waits[1] < waits[2] < 55


@pytest.mark.parametrize("weight, cell", [
    ("AEW0", (7, 2)), ("AEW1", (7, 12)), ("AEW2", (2, 7)), ("AEW3", (12, 7)), ("AEW4", (7, 7))])
def test_the_only_window_with_weight_is_exposed_correctly(weight, cell):
    cells = np.zeros((15, 15))
    cells[:5], cells[10:], cells[5:10] = 90, 105, np.repeat([122, 160, 140], 5)
    weights = {"AEW0": 0, "AEW1": 0, "AEW2": 0, "AEW3": 0, "AEW4": 0, weight: 15}
    picture = shoot(scene=scene_of(cells), **weights)[0]
    assert level_of_cell(picture, *cell) == pytest.approx(TARGET, abs=5)


@pytest.mark.parametrize("cell, window", [
    ((2, 10), dict(OPDW4HST=1, OPDW4VST=9)),
    ((12, 10), dict(P10=1, OPDW4HSTM=11, OPDW4VSTM=9))])
def test_the_centre_window_moves(cell, window):
    cells = np.full((15, 15), 160)
    cells[8:13, :5] = 90
    picture = shoot(scene=scene_of(cells), AEW0=0, AEW1=0, AEW2=0, AEW3=0,
                    OPDW4HW=3, OPDW4VW=3, **window)[0]
    assert level_of_cell(picture, *cell) == pytest.approx(TARGET, abs=2)


def test_backlight_compensation_brightens_the_subject():
    on, off = (shoot(scene="backlit", PDRHOLD=1, BLCOFF=n)[0] for n in (0, 1))
    assert level_of_cell(on, 7, 7) > 1.15 * level_of_cell(off, 7, 7)


@pytest.mark.parametrize("span, code, gain", [(0, 0x20, 0.5), (0, 0xFF, 4), (1, 0, 1), (1, 51, 4)])
def test_fixed_backlight_gain(span, code, gain):
    levels = field_levels(frames=1, BLCSEL=1, FBLCGAINSEL=span, FBLCGAIN=code)
    assert levels == pytest.approx(TARGET * gain ** GAMMA, abs=2)


def ire_of(level):
    """From a picture in NTSC that OUTGAIN has halved, as eight bits end at 108 IRE."""
    return 7.5 + 92.5 * level / 219 * 2


def srgb(reflectance):
    return np.round(255 * (1.055 * np.asarray(reflectance) ** (1 / 2.4) - 0.055))


def linear(codes):
    return ((codes / 255 + 0.055) / 1.055) ** 2.4


def grey_scale_chart():
    """Television's usual one: two crossed rows of 11 steps, from 2 to 89.9 %, on 18 % grey."""
    steps = srgb(np.linspace(0.02 ** GAMMA, 0.899 ** GAMMA, 11) ** (1 / GAMMA))
    cells = np.full((15, 15), srgb(0.18))
    cells[2:5, 2:13], cells[10:13, 2:13] = steps, steps[::-1]
    return scene_of(cells)


PHOTOGRAPHS = Path(find_spec("skimage").origin).parent / "data"
HALVED = dict(OUTGAIN=1, YGAINRATE=0x80)


@pytest.mark.parametrize("step, ire", [(0, 60), (4, 80), (8, 100), (0xC, 120), (0xF, 100)])
def test_aeusr_sets_the_white_of_a_grey_scale_chart(step, ire):  # Table 9.6-21
    picture = shoot(scene=grey_scale_chart(), P5=1, AEUSR=step, **HALVED)[0]
    assert ire_of(level_of_cell(picture, 12, 3)) == pytest.approx(ire, rel=0.06)


@pytest.mark.parametrize("name", ["astronaut", "chelsea"])
def test_photographs_keep_their_highlights_and_follow_aeusr(name):
    scene = PHOTOGRAPHS / f"{name}.png"
    usual, at_8, at_0 = (shoot(scene=scene, **HALVED, **values)[0] for values in (
        {}, dict(P5=1, AEUSR=8), dict(P5=1, AEUSR=0)))
    assert np.array_equal(usual, at_8)
    # It gets the mean that puts the chart's white at 100 IRE. The camera sees the middle 4:3.
    photograph = ImageOps.fit(Image.open(scene).convert("RGB"), (400, 300))
    light = linear(np.asarray(photograph)) @ (0.299, 0.587, 0.114)
    chart = linear(np.asarray(Image.open(grey_scale_chart()).convert("L")))
    highlight = np.percentile(light, 99) / light.mean() * chart.mean() / chart.max()
    assert ire_of(np.percentile(usual, 99)) == pytest.approx(
        7.5 + 92.5 * highlight ** GAMMA, rel=0.1)
    assert at_0.mean() / usual.mean() == pytest.approx((60 - 7.5) / (100 - 7.5), rel=0.05)


def test_y_gain_comes_after_agc():  # 9.6.10
    def level(lux, **values):
        return field_levels(start=90, frames=1, lux=lux, **values).mean()

    def with_agc_alone(lux):
        """Manual exposure at the longest shutter and the highest gain."""
        return level(lux, P8=1, P4=1, P5=1)

    assert with_agc_alone(2.5) < TARGET - 20
    assert level(2.5) == pytest.approx(TARGET, abs=2)
    assert level(2.5, AGCOFF=1) == pytest.approx(level(2.5, P8=1), abs=1)
    assert 1.2 * with_agc_alone(0.7) < level(0.7) < TARGET - 20


FIXED_THOUSANDTH = dict(AESHUT=1, SHUTMAX=0xA9, SHTSEL=4)


@pytest.mark.parametrize("light, cure", [
    *((dict(lux=lux), dict(NORMFLC=1)) for lux in (30, 300, 5000, 50_000)),
    (dict(lux=1000, mode="pal510", mains=60), dict(NORMFLC=1)),
    (dict(lux=200, **FIXED_THOUSANDTH), dict(NORMFLC=1)),
    (dict(lux=5000), dict(NORMFLC=1, AGCFLOF=1)),
    (dict(lux=20), dict(NORMFLC=1, SHUTFLOF=1)),
    (dict(lux=20), dict(LLFLC=1)),
    (dict(lux=5000), dict(LLFLC=1)),
    (dict(lux=20, MIRIS=1), dict(LLFLC=1)),
    (dict(lux=20), dict(FIXSHTFLC=1)),
    (dict(lux=20, mode="pal510", mains=60), dict(FIXSHTFLC=1))], ids=str)
def test_flickerless_modes(light, cure):
    light = {"mains": 50, "PDRHOLD": 1, **light}
    assert field_levels(**light, **cure).std() < field_levels(**light).std() / 5


@pytest.mark.parametrize("lux, off", [
    (20, dict(AGCFLOF=1, SHUTFLOF=1)), (5000, dict(AGCOFF=1, SHUTFLOF=1))])
def test_flicker_stays_if_nothing_may_cancel_it(lux, off):
    assert field_levels(lux=lux, mains=50, P6=1, **off).std() > 3
