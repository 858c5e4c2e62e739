"""The physics of light and of the CCD, seen in the board's pictures."""

import numpy as np
import pytest
from pytest import approx

from footage import ELECTRONS_PER_CODE, FIELD, FLAT, film, profile, still
from support import camsim

FLICKERLESS = {"PS": 0, "shutter_word": 0}


def high_speed(lines):
    """An exposure of this many lines and 498 clocks."""
    return {"PS": 0, "shutter_word": 0x400 + 0x1FF - 262 + lines}


def seconds(lines):
    return (lines + 498 / 910) * FIELD / 262.5


def level(*options, **values):
    """Noise dithers the mean to well under a code."""
    return still(*options, noise=1, **values)[FLAT].mean()


def grey_codes(lux, exposure, f_number=5.6):
    """Two rows of 70,000 electrons a lux second, behind an ideal lens, of an 18% card."""
    return 2 * 70_000 * 0.18 * lux / (4 * f_number**2) * exposure / ELECTRONS_PER_CODE


@pytest.mark.parametrize("lines", [200, 100, 50, 25])
def test_signal_halves_with_the_shutter(lines):
    assert level(lux=5000, **high_speed(lines)) == approx(grey_codes(5000, seconds(lines)),
                                                          rel=0.015)


@pytest.mark.parametrize("f_number", [2.8, 4, 8])
def test_signal_falls_with_the_square_of_the_f_number(f_number):
    assert level(f_number=f_number, ENB=0) == approx(grey_codes(1000, FIELD, f_number), rel=0.015)


@pytest.mark.parametrize("fields", [2, 4, 8])
def test_low_speed_shutter_integrates_over_its_fields(fields):
    frames = film(frames=8, start="10frames", lux=500, PS=0,
                  shutter_word=0x200 + 0x1FF - fields // 2)
    levels = np.array([frame[first::2][FLAT].mean() for frame in frames for first in (0, 1)])
    lit = np.flatnonzero(levels > 2)
    assert set(np.diff(lit)) == {fields}
    assert levels[lit] == approx(grey_codes(500, fields * FIELD), abs=1)


def flicker(**values):
    levels = film(frames=6, lux=4000, noise=1, **values)[:, ::2][FLAT].mean(axis=(1, 2))
    return np.ptp(levels) / levels.mean()


def test_flicker_goes_when_the_exposure_holds_whole_periods():
    assert flicker(mains=50) > 0.1
    assert flicker(mains=50, **FLICKERLESS) < 0.005
    assert flicker(mains=50, **high_speed(78)) > 0.4
    assert flicker(mains=60, ENB=0) < 0.005


@pytest.mark.parametrize("share", [0.25, 0.5, 0.75])
def test_light_that_changes_during_an_exposure_counts_for_its_share(share):
    readout = 4 * FIELD + (10 + 578 / 910) * FIELD / 262.5
    picture = still("--at", f"{(readout - share * FIELD) * 1e6:.0f}us:lux=4000", lux=0, ENB=0)
    assert picture[0::2][FLAT].mean() == approx(grey_codes(4000, share * FIELD), abs=1)
    assert picture[1::2][FLAT].mean() == approx(grey_codes(4000, FIELD), abs=1)


def smear(lines):
    """The streak above the spot against the background, which the lamp keeps at one level."""
    above = film(frames=4, scene="spot", noise=1, lux=0.015 * 300 / seconds(lines),
                 **high_speed(lines))[:, 20:150]
    background = above[..., 50:300].mean()
    return (above[..., 378:390].mean() - background) / background


def test_smear_grows_as_the_shutter_shortens():
    slow, fast, fastest = smear(200), smear(4), smear(1)
    assert slow < 0.01 and fast > 0.1
    assert fastest / fast == approx(seconds(4) / seconds(1), rel=0.15)


def test_overload_blooms_along_the_column_only():
    def extent(lux):
        lit = still(*profile(smear_ppm=0), scene="spot", lux=lux) > 230
        return lit[:, 384].sum(), lit[247].sum()
    height, width = extent(500)
    assert height == approx(49.4, abs=3)  # The spot is a tenth of the picture's height.
    taller, same_width = extent(4000)
    assert taller > 2 * height and same_width == approx(width, abs=2)


def test_photodiodes_saturate_at_their_full_well():
    for lux in (4000, 12_000):
        picture = still(*profile(full_well=5000), lux=lux)[FLAT]
        assert picture.mean() == approx(2 * 5000 / ELECTRONS_PER_CODE, abs=1)


@pytest.mark.parametrize("celsius, doublings", [(73, 6), (81, 7), (97, 9)])
def test_dark_current_doubles_every_eight_degrees(celsius, doublings):
    assert level(lux=0, celsius=celsius, ENB=0) * ELECTRONS_PER_CODE == approx(
        2 * 200 * FIELD * 2**doublings, abs=25)


@pytest.mark.parametrize("lux, read_noise", [(1000, 10), (4000, 10), (1000, 200)])
def test_noise_is_shot_noise_and_read_noise(lux, read_noise):
    # The composite signal has finer steps than 8-bit video: 92.5 IRE are 20,000 electrons.
    camsim("capture", "cxd1261", *profile(read_noise=read_noise), "--set", f"lux={lux}",
           "--from", "2frames", "--frames", 8, "-o", "a.cvbs")
    ire = np.fromfile("a.cvbs", "<i2").reshape(8, 525, 910)[:, 40:240, 200:880] / 32768 * 140
    electrons = (ire - 7.5) / 92.5 * 20_000
    variance = electrons.var(axis=0, ddof=1).mean()
    assert variance == approx(electrons.mean() + read_noise**2, rel=0.04)
    noise = electrons - electrons.mean()
    for axis in range(3):
        assert abs((noise * np.roll(noise, 1, axis)).mean()) < 0.03 * noise.var()


def test_the_seed_places_the_blemishes():
    def spots(seed, start="2frames"):
        field = still("--seed", seed, lux=0, celsius=70, start=start)[::2]
        return np.argwhere(field > np.median(field) + 5).tolist()
    assert len(spots(1)) == len(spots(2)) == 6
    assert spots(1) == spots(1, "5frames") != spots(2)


def test_complementary_mosaic_carries_colour_in_alternate_columns():
    picture = still(scene="bars", mosaic="complementary", lux=1500)

    def carriers(bar):
        """Even less odd columns, on two lines of a field that follow each other."""
        lines = picture[100:104:2, 96 * bar + 20:96 * bar + 76]
        return sorted(abs(lines[:, 0::2].mean(axis=1) - lines[:, 1::2].mean(axis=1)))
    # One line has 2R-G and the other 2B-G, so each primary but green shows on one line only.
    red, blue, green = carriers(5), carriers(6), carriers(3)
    assert red[0] <= 1 < 20 < red[1] and blue[0] < blue[1] / 4 and green[0] > 20
    assert np.ptp(still(scene="bars")[100, 500:556]) == 0


def test_warm_light_is_rich_in_red_and_poor_in_blue():
    def red_over_blue(kelvin):
        row = still(scene="bars", kelvin=kelvin, lux=1500)[100]
        return row[5 * 96 + 48] / row[6 * 96 + 48]

    def planck(kelvin):
        return np.expm1(1.4388e7 / (480 * kelvin)) / np.expm1(1.4388e7 / (630 * kelvin))
    shift = red_over_blue(3200) / red_over_blue(5000)
    assert shift == approx(planck(3200) / planck(5000), rel=0.06)


def test_frame_readout_takes_one_row_for_two_fields():
    mixed = level(lux=3000, ENB=0)
    assert level(lux=3000, ENB=0, D2=1) == approx(mixed, rel=0.01)
    assert level(lux=3000, D2=1) == approx(mixed / 2, rel=0.02)  # XSUB leaves it one field.
