"""What each of the MCB100's functions does to its picture and its composite signal."""

from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from pytest import approx

from composite_decoder import NTSC, Decoder, read_volts
from support import camsim

IRE = 1 / 140  # Volts.
LINE = 100
# SMPTE 170M: yellow, cyan, green, magenta, red and blue.
BAR_HUES = [167.1, 283.5, 240.7, 60.7, 103.5, 347.1]
NEUTRAL, TINTED = 1.6, 5  # IRE of chroma. The datasheet allows 4 % of the burst's 40.


def capture(output, start, settings, options, **how):
    words = [f"--set={name}={value}" for name, value in {"noise": 0, **settings}.items()]
    return camsim("capture", "mcb100", *words, *options, "--from", f"{start}s", "-o", output, **how)


def signal(*options, start=0.2, **settings):
    capture("v.cvbs", start, settings, options)
    return Decoder(read_volts("v.cvbs"), 13.5e6, NTSC)


def luma(*options, start=0.2, **settings):
    header, _, body = capture("-", start, settings, options, text=False).stdout.split(b"\n", 2)
    assert header.split()[1:3] == [b"W362", b"H492"]
    return np.frombuffer(body, np.uint8)[:362 * 492].reshape(492, 362).astype(int)


def centre(*options, **settings):
    return signal(*options, **settings).colour(LINE, 0.45, 0.55)


def tint(*options, **settings):
    return centre(*options, **settings).amplitude / IRE


def profile_of(text):
    Path("p.yaml").write_text(text)
    return "--profile", "p.yaml"


def test_the_factorys_levels():
    video = signal(start=1.5)
    assert video.line_period() == approx(286 / 4.5e6, rel=1e-4)
    assert -video.sync(LINE) / IRE == approx(40, abs=0.3)
    assert 2 * abs(video.burst(LINE)) / IRE == approx(40, abs=0.5)
    grey = video.colour(LINE, 0.2, 0.8)
    assert grey.y / IRE == approx(100, abs=1) and grey.amplitude / IRE < NEUTRAL


@pytest.mark.parametrize("codes, sync, burst", [
    ({}, 40 * 0x80 / 0x90, 40 * 0x80 / 0x70), (dict(VREFY=0x90), 40, 40 * 0x80 / 0x70),
    (dict(VREFY=0x90, VREFC=0x70), 40, 40), (dict(VREFY=0x24, VREFC=0xE0), 10, 80)])
def test_sync_and_burst_adjustments(codes, sync, burst):
    Path("p.yaml").write_text("specimen.vrefy: 0x90\nspecimen.vrefc: 0x70\n")
    video = signal("--profile", "p.yaml", **codes)
    measured = [-video.sync(LINE) / IRE, 2 * abs(video.burst(LINE)) / IRE]
    assert measured == approx([sync, burst], abs=0.5)
    probes = camsim("exec", "mcb100", "--profile", "p.yaml",
                    *(f"--set={name}={code}" for name, code in codes.items()),
                    "--", "camsim", "ctl", "get", "sync_level", "burst_level")
    assert [float(word) for word in probes.stdout.split()] == approx(measured, abs=0.5)


def test_the_sync_probe_sees_the_signal_clip():
    too_strong = profile_of("specimen.vrefy: 0x10")
    probe = camsim("exec", "mcb100", *too_strong, "--", "camsim", "ctl", "get", "sync_level")
    capture("v.cvbs", 0.2, {}, too_strong)
    assert float(probe.stdout) == approx(-read_volts("v.cvbs").min() / IRE, abs=0.1)


def test_signal_to_noise_is_40_db_without_agc():
    grey = luma(start=0.3, AEADJUST=3, lux=1000, noise=1)[50:-50, 50:-50]
    assert 0 < grey.std() < 219 / 100


def test_it_resolves_220_lines():
    cycles = 220 / 2 * 4 / 3
    wave = 140 + 80 * np.sin(2 * np.pi * cycles * np.arange(2400) / 2400)
    Image.fromarray(np.uint8([wave]).repeat(1800, 0)).save("lines.png")
    row = luma(scene="lines.png", AEADJUST=3, lux=600)[246]
    spectrum = np.abs(np.fft.rfft(row - row.mean())) * 2 / len(row)
    assert spectrum.argmax() == round(cycles) and spectrum.max() > 0.05 * (row.mean() - 16)


@pytest.mark.parametrize("code, level", [(0, 0), (9, 5), (15, 8.5)])
def test_set_up(code, level):
    assert centre(scene="black", AE_MAX=0x11, SETUP=code).y / IRE == approx(level, abs=0.3)


def test_luma_gain_and_delay():
    assert centre(start=1.5, YGAIN=0x43).y / IRE == approx(50, abs=1)
    usual, late = (luma(scene="bars", YDLY=code) for code in (8, 14))
    assert np.array_equal(usual[:, 10:-13], late[:, 13:-10])


def test_each_step_of_ydly_is_74_ns():
    def edge(code):
        """Where the step from the second bar to the third lies, in pixels."""
        steps = np.diff(luma(scene="bars", lux=300, AEADJUST=3, YDLY=code)[246, 78:104])
        return np.average(np.arange(len(steps)), weights=steps)

    nanoseconds = np.diff([edge(code) for code in (7, 8, 9, 10)]) / 6.75e-3
    assert nanoseconds == approx([74.07] * 3, abs=12)


def test_a_profile_corrects_the_tone_curve():
    def level(text, lux):
        return centre(*profile_of(text), AEADJUST=3, lux=lux).y / IRE

    assert level("picture.gamma: 100", 1000) == approx(50, abs=1.5)
    assert level("picture.knee: 50", 2600) > level("picture.knee: 14", 2600) + 3
    assert level("picture.white_clip: 90", 2600) == approx(90, abs=0.3)


def test_a_profile_corrects_the_aperture():
    soft, usual, sharp = (
        np.abs(np.diff(luma(*profile_of(f"aperture.gain: {gain}"), scene="bars", lux=300,
                            AEADJUST=3)[246])).sum() for gain in (0, 12, 60))
    assert soft < usual < sharp


def test_a_profile_corrects_the_windows():
    backlit = dict(start=0.5, scene="backlit", AE_SPD=2, SW=1)
    whole = profile_of("{ae.centre_left: 0, ae.centre_top: 0, ae.centre_width: 15,"
                       " ae.centre_height: 15}")
    assert luma(*whole, **backlit).mean() == approx(luma(BLCOF=1, **backlit).mean(), abs=0.5)

    # The green card lies off the black-body curve. It comes once the window is chosen.
    Image.new("RGB", (8, 6), (110, 130, 110)).save("green.png")
    narrow, wide = (tint(*profile_of(f"{{awb.time_constant: 4, awb.standard_reach: {reach}}}"),
                         "--at=0.2s:scene=green.png", "--at=0.3s:AWB=0", start=0.8, AWB_FRM=0,
                         AWB=1) for reach in (10, 100))
    assert narrow > TINTED and wide < NEUTRAL


def test_a_colour_chart_has_the_standard_hues():
    bars = signal(start=1, scene="bars", lux=400, AEADJUST=3).bars(LINE)
    assert [bar.hue for bar in bars[1:7]] == approx(BAR_HUES, abs=6)


@pytest.mark.parametrize("name", ["RMATY", "RMATC", "BMATY", "BMATC"])
def test_the_matrix_changes_colour_alone(name):
    usual, changed = (signal(scene="bars", lux=300, AEADJUST=3, **extra).bars(LINE)
                      for extra in ({}, {name: 0x7F}))
    assert [bar.y for bar in changed] == approx([bar.y for bar in usual], abs=0.003)
    assert max(abs(one.hue - other.hue) for one, other in zip(usual[1:7], changed[1:7])) > 3


@pytest.mark.parametrize("quadrant, red, blue", [(1, 90, 200), (2, 90, 100), (3, 40, 100),
                                                 (4, 40, 200)])
def test_each_quadrant_has_its_own_gains(quadrant, red, blue):
    cast = dict(SW=1, AWB1=1, AWB2=1, AWB_USRR=red, AWB_USRB=blue, CONGAIN=1, RYGAIN=0, BYGAIN=0)
    own = 1 << quadrant - 1
    assert tint(RBQUAD=own, **cast) < 0.3 and tint(RBQUAD=15 - own, **cast) > TINTED


def test_ae_brings_the_white_of_a_chart_to_100_ire():
    assert signal(start=2, scene="bars", SW=1, BLCOF=1).bars(LINE)[0].y / IRE == approx(100, abs=1)


def test_backlight_compensation():
    def subject(**settings):
        return luma(start=1, scene="backlit", AE_SPD=2, SW=1, **settings)[230, 180]

    levels = [subject(BLCOF=1), subject(), subject(AE_HIST=0, AE_BLC=6), subject(AE_HIST=0)]
    assert all(np.diff(levels) > 10)
    assert subject(BLCOF=1, AE_HIST=0) == levels[0] and subject(AE_HIST=0, AE_BLC=0) == levels[1]


def test_ae_speed():
    fast, usual, slow, stopped = (luma(start=0.5, lux=400, AE_SPD=code)[246, 181]
                                  for code in (2, 8, 0x40, 0))
    assert fast == approx(235, abs=2) and fast > usual + 10 > slow + 20 > stopped + 25


@pytest.mark.parametrize("mode, kelvin", [
    (dict(AWB3=1), 3200), (dict(AWB2=1, AWB3=1), 3200), (dict(AWB1=1), 3200),
    (dict(AWB1=1, AWB3=1), 4200), (dict(AWB1=1, AWB2=1, AWB3=1), 6300),
    (dict(AWB1=1, AWB2=1, AWB_USRR=98, AWB_USRB=86), 6300)])
def test_a_fixed_mode_suits_one_light(mode, kelvin):
    assert tint(SW=1, kelvin=kelvin, **mode) < NEUTRAL
    assert tint(start=2, SW=1, kelvin=1e6 / (1e6 / kelvin + 100), **mode) > TINTED


def test_the_shifts_move_only_the_manual_modes():
    assert 60 < centre(SW=1, AWB1=1, AWB_RSFT=30).hue < 130
    assert centre(SW=1, AWB1=1, AWB_BSFT=80).hue > 320
    assert tint(SW=1, AWB3=1, AWB_RSFT=30, AWB_BSFT=80) < NEUTRAL


def test_pull_in_is_fast_and_has_no_window_and_hold_keeps_it():
    pull_in = dict(SW=1, AWB2=1, AWB_FRM=3, kelvin=12000)
    assert tint(start=1, **pull_in) < NEUTRAL
    hold = ["--at=1s:AWB3=1", "--at=1.1s:kelvin=3200"]
    assert tint(*hold, start=2, **pull_in) > TINTED
    assert tint(*hold, "--at=2s:kelvin=12000", start=2.1, **pull_in) < NEUTRAL


@pytest.mark.parametrize("window, kelvin, follows", [
    (0, 2400, False), (0, 2500, True), (0, 9500, True), (0, 11000, False),
    (3, 2650, False), (3, 2800, True), (3, 8500, True), (3, 9500, False),
    (4, 2250, False), (4, 2400, True), (4, 11000, True), (4, 13000, False),
    (0x12, 2100, True), (0x12, 15000, True)])
def test_pull_in_windows(window, kelvin, follows):
    Path("p.yaml").write_text("awb.time_constant: 8\n")
    # AWB waits until the window is chosen, and the field with a mix of both lights has passed.
    relight = f"--at=0.2s:kelvin={kelvin}"
    left = tint("--profile", "p.yaml", relight, "--at=0.3s:AWB=0", start=1.2, AWB=1, AWB_FRM=window)
    untouched = tint(relight, start=1.2, AWB=1)
    assert untouched > 2 * NEUTRAL
    assert left < NEUTRAL if follows else left == approx(untouched, abs=0.1)


def test_awb_speed():
    fast, slow, stopped, too_high, off = (
        tint(start=2, kelvin=6300, **settings)
        for settings in ({}, dict(AWB_SPD=4), dict(AWB_SPD=0), dict(AWB_SPD=15), dict(AWB=1)))
    assert fast + 3 < slow < stopped - 1 and stopped == too_high == off


def test_high_gain_suppresses_chroma_and_aperture():
    dim = dict(start=2, scene="bars", lux=40)
    assert (signal(**dim).bars(LINE)[5].amplitude / signal(SPRS=1, **dim).bars(LINE)[5].amplitude
            == approx(0x8A / 0xFF, abs=0.02))
    soft, sharp = (np.abs(np.diff(luma(SPRS=off, **dim)[246])).sum() for off in (0, 1))
    assert sharp > soft + 10
    assert np.array_equal(luma(start=1, scene="bars"), luma(start=1, scene="bars", SPRS=1))


def test_the_pattern_generators_colours():
    white, *colours, black = signal(PGON=1).bars(LINE)
    assert [bar.hue for bar in colours] == approx(BAR_HUES, abs=1.5)
    assert [white.y / IRE, black.y / IRE] == approx([75, 0], abs=0.5)
    for code, bar in zip(range(6, 0, -1), colours):
        flat = centre(PGON=1, PGCOLSEL=1, PGCOL=code)
        assert (flat.y, flat.amplitude) == approx((bar.y, bar.amplitude), abs=0.003)


@pytest.mark.parametrize("downwards", [0, 1])
def test_the_pattern_generators_shapes(downwards):
    def profile(**settings):
        picture = luma(PGON=1, PGHV=downwards, **settings)
        lines = picture.T if downwards else picture
        assert (lines == lines[0]).all()
        return lines[0]

    assert len(set(profile())) == 8 and len(set(profile(PGRSTR=1))) == 1
    ramp, impulse, inverted = (profile(PGRSTR=1, PGPTSL=shape) for shape in (1, 2, 3))
    assert (np.diff(ramp) >= 0).all() and len(set(ramp)) > 150
    assert (impulse > 100).sum() == 2 and np.array_equal(impulse > 100, inverted < 100)


def test_the_longer_lens_magnifies():
    wide, long = ((luma(scene="spot", lux=400, AEADJUST=3, lens=lens)[:, 181] > 220).sum()
                  for lens in ("mcb100", "mcb101"))
    assert long / wide == approx(4.0 / 2.9, rel=0.06)
