"""What each parameter of the SS-11X's clamp and Y path does to the picture (notes 9.2 to 9.9)."""

import numpy as np
import pytest
from pytest import approx

from ss11x_pictures import bounds, luma, pattern, percent, picture

STRAIGHT = dict(YKNEESEL=6, YGAIN=0x40)
NOTCH = dict(STRAIGHT, PGPAT=2, PGRION=1, HAPGH=0, HAPGL=0, VAPG=0, VAPSL=0, VHAPG=15, VHAPSL=0)
FIRMWARE = dict(CPUHOLD=0, AEHOLD=1, AWBHOLD=1)
CAPPED = dict(scene="black", AEHOLD=1)


def overshoot(*groups, **settings):
    y = pattern(NOTCH, *groups, **settings).y
    return y.max() - y[20, 20]


def test_the_clamp_removes_dark_current_until_it_is_held():
    hot = dict(CAPPED, celsius=70, AGCCNT=0x80)
    assert np.median(picture(hot).y) == approx(16, abs=3)
    assert np.median(picture(hot, CLMPHOLD=1).y) > 40


@pytest.mark.parametrize("low, high, column", [("IBLKS1L", "IBLKS1M", 0),
                                               ("IBLKS2L", "IBLKS2M", 1)])
def test_each_series_has_its_own_black_level(low, high, column):
    held = dict(CAPPED, CLMPHOLD=1, YLPFOFF=1, HAPGH=0, HAPGL=0)
    y = picture(held, {low: 0}).y
    assert np.median(y[:, column::2]) > 60 and np.median(y[:, 1 - column::2]) == 16
    assert np.median(picture(held, {low: 0, high: 1}).y[:, column::2]) <= 16


def test_system_delay_and_mirror_move_the_picture():
    lit = dict(scene="bars", CPUHOLD=1, lux=200)
    usual = picture(lit)
    assert np.array_equal(picture(lit, SYSDLY=0xD).y[:, 10:-12], usual.y[:, 12:-10])
    mirrored = picture(lit, MIRROR=1)
    assert np.array_equal(mirrored.y, usual.y[:, ::-1]) and np.ptp(usual.y) > 50
    assert np.array_equal(mirrored.cr, usual.cr[:, ::-1]) and np.ptp(usual.cr) > 50


def test_the_low_pass_removes_the_carrier():
    assert np.ptp(pattern(PGPAT=1).y) == 0
    assert np.ptp(pattern(PGPAT=1, YLPFOFF=1).y[100]) > 20


@pytest.mark.parametrize("settings, level, expected", [
    ({}, 100, 100),
    ({}, 25, 100 * 0.25 ** 0.45),
    (dict(YKNEESEL=6), 25, 25),
    (dict(YKNEESEL=6, YGAMSEL=0), 75, 75),
    (dict(YKNEESEL=7, YGAMSEL=0), 50, 25),
    (dict(YGAIN=0x40), 100, 50),
    (dict(POSNEG=1), 25, 100 - 100 * 0.25 ** 0.45),
])
def test_levels(settings, level, expected):
    assert luma(pattern(percent(level), settings)) == approx(expected, abs=0.5)


def test_there_are_eight_gammas_and_six_knees():
    # Input from 0 to 175 %: a gamma shapes what is below 100 %, and a knee what is above.
    ramp = dict(PGCOLOR=7, PGGAIN=2, YGAIN=0x60)
    curves = np.array([pattern(ramp, YGAMSEL=n, YKNEESEL=min(n, 5)).y[100] for n in range(8)])
    assert all(np.diff(curves[:, 110]) < 0) and all(np.diff(curves[:6, 750]) > 0)
    assert np.ptp(curves[:, 439]) <= 1 and np.ptp(curves[5:, 750]) == 0


def test_shadow_compression():
    strong, weak, off = (pattern(PGCOLOR=7, YGAMSON=on, YGAMSLV=level).y[100]
                         for on, level in [(1, 0), (1, 1), (0, 0)])
    assert strong[30] < weak[30] < off[30] and strong[600] == weak[600] == off[600]


@pytest.mark.parametrize("user, usual", [
    (dict(UYGAMSEL=1, UYKNEESEL=0, UCGAMMA=7, UCKNEE=0, UYGAMSON=1, UYGAMSLV=0),
     dict(YGAMSEL=1, YKNEESEL=0, CGAMMA=7, CKNEE=0, YGAMSON=1, YGAMSLV=0)),
    (dict(UYGAMSEL=7, UYKNEESEL=5, UCGAMMA=0, UCKNEE=5, UYGAMSON=1, UYGAMSLV=1),
     dict(YGAMSEL=7, YKNEESEL=5, CGAMMA=0, CKNEE=5, YGAMSON=1, YGAMSLV=1)),
])
def test_gamsel_takes_the_users_curves_unless_the_cpu_is_held(user, usual):
    ramps = dict(PGON=1, PGRION=1, PGGAIN=2, AEHOLD=1, AWBHOLD=1)

    def planes(*groups, **settings):
        return np.hstack(list(vars(picture(ramps, *groups, **settings)).values()))

    assert np.array_equal(planes(user, GAMSEL=1), planes(usual, CPUHOLD=1))
    assert np.array_equal(planes(user, GAMSEL=1, CPUHOLD=1), planes())
    assert not np.array_equal(planes(user, GAMSEL=1), planes())


@pytest.mark.parametrize("delay", [0, 15])
def test_y_delay(delay):
    usual, moved = pattern(), pattern(YDLY=delay)
    assert np.array_equal(moved.y[:, 20:-20], np.roll(usual.y, delay - 8, 1)[:, 20:-20])
    assert np.array_equal(moved.cb, usual.cb)


@pytest.mark.parametrize("name, gains, others", [
    ("HAPGH", {0: 0, 1: 1, 2: 2, 3: 4}, {}),
    ("HAPGL", {0: 0, 1: 0.5, 2: 1, 3: 2}, {}),
    ("VAPG", {0: 0, 5: 1 / 3, 15: 1}, dict(PGHV=1)),
    ("VHAPG", {0: 0, 5: 2 / 3, 15: 2}, dict(HAPGH=3)),
])
def test_aperture_gains(name, gains, others):
    seen = np.array([overshoot(others, {name: code}) for code in gains])
    expected = np.array(list(gains.values()))
    assert seen[-1] > 20 and seen == approx(expected * seen[-1] / expected[-1], abs=1)


def test_each_aperture_keeps_to_its_direction_and_width():
    assert overshoot(VAPG=15) == overshoot(HAPGH=3, HAPGL=3, PGHV=1) == 0
    fine, coarse = (pattern(NOTCH, {name: 3}).y for name in ("HAPGH", "HAPGL"))
    assert bounds(coarse > coarse[20, 20])[0] == bounds(fine > fine[20, 20])[0] - 1


def test_slices_take_faint_detail_and_the_enhancer_gives_it_back():
    assert overshoot(PGHV=1, VAPG=15, VAPSL=7) < overshoot(PGHV=1, VAPG=15) - 3
    sliced = dict(HAPGH=1, VHAPSL=15)
    off, weak, strong = (overshoot(sliced, DEON=off, DELVSEL=level)
                         for off, level in [(1, 1), (0, 0), (0, 1)])
    assert off < weak < strong and off < overshoot(HAPGH=1) - 3


@pytest.mark.parametrize("settings, share", [
    (dict(AGCCNT=0xA0), 1),
    (dict(AGCCNT=0xD0), 0x8A / 0xFF),
    (dict(AGCCNT=0xD0, ASPR=0), 1),
    (dict(AGCCNT=0xD0, VHAPGCTL=1), 1),
    (dict(AGCCNT=0xFF, ASPRMIN=0), 0),
    (dict(AGCCNT=0x50, ASPRSTA=0x40, ASPREND=0x70, ASPRMIN=0), 2 / 3),
])
def test_aperture_suppress(settings, share):
    def rim(**more):
        return overshoot(FIRMWARE, PGHV=1, VAPG=15, VHAPG=6, GAMSEL=1, UYKNEESEL=7, **more)

    assert rim(AGCCNT=0x28) > 12
    assert rim(**settings) == approx(round(6 * share) / 6 * rim(AGCCNT=0x28), abs=1)
