"""What each of the CCB-EX37's functions and modes does to its picture and its sync."""

from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from composite_decoder import NTSC, PAL, Decoder, read_volts
from footage import settings, still
from support import camsim, edges, read_vcd

NTSC_RATE = 315e6 / 22
# Grey is then near the level that AE would give it.
MANUAL = dict(AUTO_GAIN=0, AUTO_IRIS=0, AUTO_SHUTTER=0, AUTO_FOCUS=0, AUTO_WHITE_BALANCE=0,
              PR_GAIN=0, PR_IRIS=255, PR_SHUTTER=50, PR_WHITE_BALANCE=0x647A, lux=90)


@pytest.fixture(autouse=True)
def quick_profile(in_scratch_folder):
    Path("quick.yaml").write_text("boot_fields: 1\nlens.zoom_speed: 99999\nlens.iris_speed: 9999\n"
                                  "lens.focus_speed: 99999\n")


def luma(start=6, **values):
    """From 0 for black to 1 for white."""
    return still("--profile", "quick.yaml", board="ccb-ex37", start=f"{start}fields",
                 **values) / 219


def manual(**values):
    return luma(**{**MANUAL, **values})


def signal(start=6, standard=NTSC, rate=NTSC_RATE, **values):
    camsim("capture", "ccb-ex37", "--profile", "quick.yaml", "--from", f"{start}fields",
           *settings(noise=0, **values), "-o", "out.cvbs")
    return Decoder(read_volts("out.cvbs"), rate, standard)


def bars(**values):
    return signal(**{**MANUAL, "scene": "bars", **values}).bars(100)


def draw_edge(left, right):
    Image.fromarray(np.uint8([[left, right]]).repeat(400, 1).repeat(600, 0)).save("edge.png")


def turn(degrees):
    return (degrees + 180) % 360 - 180


def test_gain_shutter_iris_and_gamma_scale_the_light():
    linear = manual(PR_GAMMA=100).mean()
    assert manual().mean() == pytest.approx(linear ** 0.45, rel=0.02)
    for name, value, factor in ("PR_GAIN", 60, 2), ("PR_SHUTTER", 120, 0.5), ("PR_IRIS", 191, 0.25):
        assert manual(PR_GAMMA=100, **{name: value}).mean() == pytest.approx(
            linear * factor, rel=0.05)


def test_brightness_lifts_the_black():
    assert signal(**MANUAL, scene="black", PR_BRIGHTNESS=32 + 128).colour(100, 0.4, 0.6).y == (
        pytest.approx((7.5 + 12.5) / 140, abs=0.004))


@pytest.mark.parametrize("lux, exposure, level", [(15, 128, 0.24), (1000, 64, 0.12),
                                                  (200_000, 192, 0.48)])
def test_ae_holds_the_exposure_level(lux, exposure, level):
    assert luma(60, lux=lux, PR_EXPOSURE=exposure, PR_GAMMA=100).mean() == pytest.approx(
        level, rel=0.05)


def test_sharpness_steepens_edges():
    draw_edge(100, 160)
    soft, usual, sharp = (np.diff(manual(scene="edge.png", PR_SHARPNESS=n)[240]).max()
                          for n in (0, 48, 255))
    assert soft < usual < sharp


def test_hue_saturation_and_negative():
    usual = bars()
    for values, degrees, factor in ((dict(PR_HUE=192), 22.5, 1), (dict(PR_HUE=0), -45, 1),
                                    (dict(PR_SATURATION=64), 0, 0.5), (dict(MSR_SF=2), 180, 1)):
        for before, after in zip(usual[1:7], bars(**values)[1:7]):
            assert abs(turn(after.hue - before.hue - degrees)) < 2
            assert after.amplitude == pytest.approx(before.amplitude * factor, rel=0.04)
    assert manual(MSR_SF=2).mean() == pytest.approx(1 - manual().mean(), abs=0.01)


@pytest.mark.parametrize("mode, standard, rate, white", [("ntsc", NTSC, NTSC_RATE, 0.714),
                                                         ("pal", PAL, 14_187_500, 0.7)])
def test_colour_bars_are_the_standard_ones(mode, standard, rate, white):
    seen = signal(standard=standard, rate=rate, mode=mode, MSR_SF=1, lux=0).bars(100)
    assert seen[0].y == pytest.approx(white, abs=0.005)
    assert [bar.hue for bar in seen[1:7]] == pytest.approx([167, 283, 241, 61, 103, 347], abs=2)


def test_white_balance_bytes_are_red_and_blue():
    grey, red, blue = (signal(**{**MANUAL, "PR_WHITE_BALANCE": word}).colour(100, 0.4, 0.6)
                       for word in (0x647A, 0x64FF, 0xFF7A))
    assert grey.amplitude < 0.01
    assert abs(turn(red.hue - 103)) < 10 and abs(turn(blue.hue - 347)) < 10


def test_atw_follows_any_cast_and_atw_pro_only_the_light():
    def tint(mode, **values):
        return signal(80, MSR_AWB=mode, **values).colour(100, 0.4, 0.6).amplitude

    Image.new("RGB", (8, 6), (110, 140, 110)).save("green.png")
    assert tint(0, kelvin=2800) < 0.01 and tint(1, kelvin=2800) < 0.015
    assert tint(0, scene="green.png") < 0.01 and tint(1, scene="green.png") > 0.03


# The cells of each pattern, from the manual: left, top, width and height.
@pytest.mark.parametrize("mode, window", enumerate([
    (3, 3, 4, 4), (4, 4, 7, 7), (6, 6, 3, 3), (0, 10, 15, 5), (0, 0, 15, 5), (0, 0, 5, 15),
    (10, 0, 5, 15), (5, 5, 5, 10)]))
def test_backlight_patterns_expose_for_their_window(mode, window):
    left, top, width, height = window
    cells = np.full((15, 15), 200, np.uint8)
    cells[top:top + height, left:left + width] = 100
    Image.fromarray(cells).resize((600, 450), Image.NEAREST).save("subject.png")
    centre = int((top + height / 2) * 494 / 15), int((left + width / 2) * 768 / 15)
    # The subject reflects 13 % and the rest 58 %, so the plain mean would leave it under 0.075.
    assert luma(40, scene="subject.png", MSR_AE=mode, PR_GAMMA=100, lux=200)[centre] > 0.095
    if mode == 1:
        assert luma(40, scene="subject.png", PR_GAMMA=100, lux=200)[centre] < 0.075


def test_a_profile_moves_a_backlight_pattern():
    spot_as_left = dict(left=0, top=0, width=5, height=15)
    with open("quick.yaml", "a") as profile:
        profile.writelines(f"ae.pattern2_{side}: {n}\n" for side, n in spot_as_left.items())
    moved, left, right = (luma(12, scene="ramp", MSR_AE=mode) for mode in (2, 5, 6))
    assert np.array_equal(moved, left) and moved.mean() > right.mean() + 0.05


def test_zoom_magnifies():
    for zoom in 0, 512, 900:
        row = manual(scene="spot", lux=5, PR_GAMMA=100, PR_SHARPNESS=0, PR_ZOOM=zoom)[247]
        assert (row > row.max() / 2).sum() == pytest.approx(0.075 * 768 * 12 ** (zoom / 1023),
                                                            rel=0.04)


def test_defocus_blurs_as_a_thin_lens_does():
    draw_edge(0, 255)
    for iris in 255, 191:
        stop = 2 ** ((255 - iris) / 64)
        row = manual(scene="edge.png", lux=50 * stop ** 2, PR_GAMMA=100, PR_SHARPNESS=0,
                     PR_ZOOM=512, PR_FOCUS=2160, PR_IRIS=iris)[247]
        millimetres = (5.4 * 12 ** (512 / 1023)) ** 2 / (1.8 * stop) * 5 / 1000
        ramp = (np.abs(row / row[600] - 0.5) < 0.4).sum() / 0.8
        assert ramp == pytest.approx(millimetres / 4.8 * 768, rel=0.06)


def delay(reference, start=70, level=0, options=(), **values):
    """Microseconds from the reference's edge to VD's fall, in each of a few fields."""
    camsim("trace", "ccb-ex37", "--profile", "quick.yaml", "--pins", f"VD,{reference}", "--from",
           f"{start}fields", "--for", "4fields", "--timescale", "1ns",
           *settings(noise=0, **values), *options, "-o", "t.vcd")
    pins = read_vcd("t.vcd")
    marks = np.array(edges(pins[reference], level))
    return [min(fall - marks, key=abs) / 1000 for fall in edges(pins["VD"], 0)[1:3]]


def test_sync_modes_lock_with_their_phases():
    outside = dict(genlock=1, genlock_ppm=100)
    free = delay("EXT_VD", 6, **outside)
    assert free[1] - free[0] == pytest.approx(1.668, abs=0.01)
    for mode, mains in ("ntsc", 60), ("pal", 50):
        assert delay("AC", mode=mode, mains=mains, MSR_SYNC=1, PR_V_PHASE=90) == pytest.approx(
            [1e6 / mains / 4] * 2, abs=0.1)
    for mode in 2, 3, 5:
        assert delay("EXT_VD", **outside, MSR_SYNC=mode, PR_H_PHASE=228) == pytest.approx(
            [100e6 / NTSC_RATE] * 2, abs=0.02)
    for mode, level in (6, 0), (7, 1):
        assert delay("EXT_VD", level=level, **outside, MSR_SYNC=mode, PR_V_PHASE=36) == (
            pytest.approx([1668.2] * 2, abs=0.1))


def test_hd_vd_reset_jumps_where_vs_pulls():
    # After 30 free fields the reference is 5 ms away, and a pull gains at most 0.5 ms a field.
    jumped, pulled = (delay("EXT_VD", 36, options=("--at", f"30fields:MSR_SYNC={mode}"), genlock=1,
                            genlock_ppm=-10_000)[0] for mode in (5, 2))
    assert abs(jumped) < 20 and abs(pulled) > 500


def test_sc_phase_turns_the_burst_in_vbs_only():
    def burst(mode, phase):
        return signal(genlock=1, MSR_SYNC=mode, PR_SC_PHASE=phase).burst(100)

    assert np.angle(burst(3, 100) / burst(3, 0), deg=True) == pytest.approx(100, abs=1)
    assert burst(2, 100) == burst(2, 0)
