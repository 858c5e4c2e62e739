"""What each white balance parameter of the SS-11X does to the picture (notes 9.7)."""

import numpy as np
import pytest

from paused import Paused
from ss11x_colour import NEUTRAL, TINTED, card, profile_of, shoot, tint

QUICK = {"AWBSPED": 0, "WBDLY": 0, "ATWSTEP": 0}
PUSH, ANTI_ROLLING = {"P1": 1}, {"P3": 1}
DEAD_BANDS = {"DBANDR", "DBANDB", "DBANDM", "DBANDG"}
WHOLE = 0xFF


def colour_under(light, **values):
    """The light is a temperature, or a tint on top of 3200 K. The loop waits for AE."""
    world = {"kelvin": light} if isinstance(light, int) else {
        "kelvin": 3200, "scene": card(tint(*light))}
    return shoot(start=56, at={30: {"AWBHOLD": 0}},
                 **{"AWBHOLD": 1, **QUICK, **world, **values}).colour()[0]


def name_of(value):
    return ",".join(value) if isinstance(value, dict) else None


GREEN, CYAN, YELLOW, MAGENTA, PINK = (-.3, -.3), (-.6, -.05), (-.25, -.4), (.25, .25), (.55, .25)


# Each row: the light, the settings under which it is ignored, and the change that lets it in.
@pytest.mark.parametrize("light, outside, inside", [
    (6300, {"ATWFRM1OF": 1}, {"ATWFRM1OF": 0}),
    (CYAN, {"ATWFRM2OF": 1, "FRAMRMIN": 0x80}, {"ATWFRM2OF": 0}),
    (MAGENTA, {"ATWFRM3OF": 1, "FRAMMG": 0x80}, {"ATWFRM3OF": 0}),
    (GREEN, {}, {"FRAMFL": 0x80}),
    (CYAN, {}, {"FRAMRMIN": 0x80}),
    (YELLOW, {}, {"FRAMBMIN": 0x80}),
    (MAGENTA, {}, {"FRAMMG": 0x80}),
    (PINK, {"FRAMMG": WHOLE}, {"FRAMRMAX": 0x80}),
    (14000, {"ATWFRM3OF": 1}, {"AWBRBWE": 0x80}),
    (14000, {"AWBRBWE": 0x80}, {"ATWFRM3OF": 1}),
    (MAGENTA, {"ATWFRM3OF": 1}, {"AWBMGWE": 0x80}),
    (2400, {}, {"ATWLARGFRM": 1}),
    (11000, {}, {"ATWLARGFRM": 1}),
    (2300, {"ATWLARGFRM": 1}, {"LARGFRMR": 0x80}),
    (13000, {"ATWLARGFRM": 1}, {"LARGFRMB": 0x80}),
    (GREEN, {}, PUSH),
    (6300, {**ANTI_ROLLING, "CRFRMOFF": 1}, {"CRFRMOFF": 0}),
    (6300, {**ANTI_ROLLING, "CRFRM1OFF": 1}, {"CRFRM1OFF": 0, "CRFRM2OFF": 1, "CRFRM3OFF": 1}),
    (GREEN, {**ANTI_ROLLING, "CRFRM2OFF": 1}, {"CRFRM2OFF": 0, "CRFRM1OFF": 1, "CRFRM3OFF": 1}),
    (MAGENTA, {**ANTI_ROLLING, "CRFRM3OFF": 1}, {"CRFRM3OFF": 0, "CRFRM1OFF": 1, "CRFRM2OFF": 1}),
], ids=name_of)
def test_operation_frames(light, outside, inside):
    held = colour_under(light, **outside)
    assert abs(held) > TINTED
    assert abs(held - colour_under(light, defaults={"ATWFRM1OF": 1, "ATWFRM2OF": 1,
                                                    "ATWFRM3OF": 1})) < 1
    assert abs(colour_under(light, **{**outside, **inside})) < NEUTRAL


# The ratios are about 1640h and 0C40h at 2500 K, and 0800h and 1DB0h at 9500 K.
@pytest.mark.parametrize("kelvin, high, low, outside, inside_by_low, inside_by_high", [
    (2500, "CRRGMAXM", "CRRGMAXL", (0x16, 0x00), 0xFF, 0x17),
    (2500, "CRBGMINM", "CRBGMINL", (0x0C, 0xFF), 0x00, 0x0B),
    (9500, "CRRGMINM", "CRRGMINL", (0x08, 0xFF), 0x00, 0x06),
    (9500, "CRBGMAXM", "CRBGMAXL", (0x1D, 0x00), 0xFF, 0x1E),
])
def test_limits_of_the_colour_rolling_frames(kelvin, high, low, outside, inside_by_low,
                                             inside_by_high):
    values = {**ANTI_ROLLING, high: outside[0], low: outside[1]}
    assert abs(colour_under(kelvin, **values)) > TINTED
    assert abs(colour_under(kelvin, **{**values, low: inside_by_low})) < NEUTRAL
    assert abs(colour_under(kelvin, **{**values, high: inside_by_high})) < NEUTRAL


@pytest.mark.parametrize("light, calibration", [
    (2100, {"PRERDIVG0": 0x2400}),
    (2100, {"PREBDIVG0": 0x0780, "FRAMMG": 0x80, "FRAMRMAX": 0x80}),
    (14000, {"PRERDIVG1": 0x0600, "FRAMMG": 0x80}),
    (14000, {"PREBDIVG1": 0x2600}),
    (14000, {"AWBPRER": 0x68, "FRAMMG": 0x80}),
    (2100, {"AWBPREB": 0x70, "FRAMMG": 0xFF, "FRAMRMAX": 0x80}),
], ids=name_of)
def test_the_calibration_at_power_on_places_the_frames(light, calibration):
    assert abs(colour_under(light, **calibration)) > TINTED
    assert abs(colour_under(light, defaults=calibration)) < NEUTRAL


@pytest.mark.parametrize("values, axis", [
    ({"ATWRSFT": 0x28}, 1j), ({"ATWRSFT": 0xE8}, -1j),
    ({"ATWBSFT": 0x28}, 1), ({"ATWBSFT": 0xE8}, -1),
], ids=name_of)
def test_convergence_point_shift(values, axis):
    assert (colour_under(5000, **values) / axis).real > NEUTRAL
    assert abs(colour_under(5000, **PUSH, **values)) < NEUTRAL


def test_too_large_a_shift_stops_atw():
    assert colour_under(5000, ATWRSFT=0x7F) == colour_under(5000, ATWFRM1OF=1)


@pytest.mark.parametrize("name, change", [
    ("DBANDR", (.3, -.3)), ("DBANDB", (-.3, .3)),
    ("DBANDM", (.3, .3)), ("DBANDG", (-.3, -.3)),
])
def test_each_dead_band_guards_its_own_direction(name, change):
    def colour_with(bands):
        return shoot(start=80, at={50: {"scene": card(tint(*change))}}, FRAMMG=WHOLE,
                     FRAMFL=WHOLE, **QUICK,
                     **{band: 0x80 if band in bands else 0x20 for band in DEAD_BANDS}).colour()[0]

    assert abs(colour_with([name])) > TINTED
    assert abs(colour_with(DEAD_BANDS - {name})) < NEUTRAL


def test_a_wide_convergence_frame_stops_atw_early():
    wide = dict.fromkeys(DEAD_BANDS, 0x60)
    assert abs(colour_under(9500, WBDBAND=1, ATWSTEP=4, **wide)) < NEUTRAL
    assert abs(colour_under(9500, WBDBAND=0x60, ATWSTEP=4, **wide)) > TINTED


def response(**values):
    """The frames until the loop is half way through a change of light, and until it is done."""
    error = abs(shoot(start=44, frames=50, kelvin=3200, at={40: {"kelvin": 9000}},
                      **{**QUICK, **values}).colour())
    assert error[-1] < NEUTRAL
    return np.argmax(error < error[0] / 2), np.argmax(error < NEUTRAL)


@pytest.mark.parametrize("mode, name, slow", [
    ({"ATWSTEP": 4}, "AWBSPED", 7), ({}, "ATWSTEP", 48), (PUSH, "ALLSTEP", 24)])
def test_larger_is_slower(mode, name, slow):
    assert response(**mode, **{name: slow})[1] > response(**mode, **{name: 0})[1] + 8


def test_the_delay_comes_before_convergence_and_does_not_slow_it():
    early, late = response(WBDLY=10, ATWSTEP=8), response(WBDLY=40, ATWSTEP=8)
    assert np.subtract(late, early).tolist() == [15, 15]


MIDDLE_TONES, BOTH, HIGHLIGHTS = range(3)


@pytest.mark.parametrize("values, used", [
    ({}, BOTH),
    ({"UWBYREFH": 0x1E}, MIDDLE_TONES),
    ({"UWBYREFL": 0x1E}, HIGHLIGHTS),
    ({"INTSLICE": 0x1E, "HLCUT": WHOLE}, BOTH),
    ({"AWBSEPOF": 1, "INTSLICE": 0x1E}, HIGHLIGHTS),
    ({"AWBSEPOF": 1, "INTSLICE": 0x1E, "HLCUT": 0xC0}, MIDDLE_TONES),
    ({"AWBSEPOF": 1, "INTSLICE": 0xCF}, BOTH),
    ({**PUSH, "AWBSEPOF": 1, "UWBYREFH": 0x1E}, BOTH),
], ids=name_of)
def test_luminance_specific_integration(values, used):
    # AE puts the mean at about 1Eh, between the two halves.
    scene = card(tint(0, 0, 0.15), tint(-.4, .4, 0.28))
    film = shoot(start=70, kelvin=3200, scene=scene, P4=1, **QUICK, **values)
    neutral = [abs(film.colour(*half)[0]) < NEUTRAL for half in [(.1, .4), (.6, .9)]]
    assert neutral == [used == MIDDLE_TONES, used == HIGHLIGHTS]


@pytest.mark.parametrize("values, axis", [
    ({"WBR": 0x70}, 1j), ({"WBB": 0x60}, 1), ({"WBG": 0x58}, -1 - 1j)], ids=name_of)
def test_the_host_sets_the_gains_under_awbhold(values, axis):
    colour = shoot(kelvin=3200, AWBHOLD=1, at={20: values}).colour()[0]
    assert (colour / axis).real > TINTED


@pytest.mark.parametrize("defaults, axis", [
    ({"ATWSTARTR": 0x70}, 1j), ({"ATWSTARTB": 0x60}, 1), ({"GGAIN": 0x58}, -1 - 1j)], ids=name_of)
def test_the_gains_that_atw_starts_with(defaults, axis):
    colour = shoot(kelvin=3200, AWBHOLD=1, defaults=defaults).colour()[0]
    assert (colour / axis).real > TINTED


@pytest.mark.parametrize("ports, red, blue", [
    ({"P0": 1}, "WBUSRR1", "WBUSRB1"),
    ({"P0": 1, "P2": 1}, "WBUSRR2", "WBUSRB2"),
    ({"P0": 1, "P1": 1}, "WBUSRR3", "WBUSRB3"),
    ({"P0": 1, "P1": 1, "P2": 1}, "WBUSRR4", "WBUSRB4"),
])
def test_user_sets_can_be_changed(ports, red, blue):
    assert abs(shoot(kelvin=9500, **ports, **{red: 0xA2, blue: 0x25}).colour()[0]) < NEUTRAL


def rolling(**values):
    """How far the colour wanders in half of the 8.3 s that 120 Hz takes to beat with the fields."""
    colours = shoot(start=150, frames=125, mains=60, lux=20_000, **values).colour()
    return np.hypot(np.ptp(colours.real), np.ptp(colours.imag))


def test_colour_rolls_under_60_hz_light_until_crlesson_or_line_lock():
    assert rolling() > 4 * NEUTRAL
    assert rolling(PDRHOLD=1, CRLESSON=1) < TINTED
    assert rolling(P13=1, wave_former=1, SGMODE=1) < NEUTRAL


@pytest.mark.parametrize("kelvin", [3200, 6500])
@pytest.mark.parametrize("lux", [30, 200, 500, 30_000])
def test_line_lock_leaves_grey_neutral(lux, kelvin):  # 2.4.2
    film = shoot(start=110, mains=60, P13=1, SGMODE=1, lux=lux, kelvin=kelvin, **QUICK)
    assert abs(film.colour()[0]) < NEUTRAL


def test_the_line_lock_phase_chooses_the_colour_that_a_short_exposure_sees():
    def colour(**values):
        return abs(shoot(start=220, mains=60, P13=1, SGMODE=1, **values).colour()[0])

    # 60 degrees later the lamp is at its dimmest and yellowest, outside ATW's frames.
    assert colour() < NEUTRAL and colour(CTRLSFTVL=525 // 4) < NEUTRAL
    assert colour(CTRLSFTVL=525 // 6) > TINTED
    assert colour(CTRLSFTVL=525 // 6, FRAMBMIN=WHOLE) < NEUTRAL


@pytest.mark.parametrize("green", [0x30, 0x50])
def test_atw_detects_before_the_green_gain(green):
    assert abs(colour_under(6300, defaults={"GGAIN": green, "WBG": green})) < NEUTRAL


def monitored_ratios(green):
    with Paused("ss11x", *profile_of({"GGAIN": green}), mode="ntsc510", ADJMODE=0x32) as camera:
        camera.step("40 fields")
        assert camera.get("WBG") == green
        return camera.serial([5, 1, 23, 1, 4], 5)


def test_the_monitored_ratios_do_not_move_with_the_green_gain():
    assert monitored_ratios(0x30) == monitored_ratios(0x40) == monitored_ratios(0x50)


def test_manual_white_balance_follows_the_curve_at_any_green_gain():
    def blue_over_green(green):
        with Paused("ss11x", *profile_of({"GGAIN": green}), mode="ntsc510", P2=1) as camera:
            camera.step("12 fields")
            camera.set(SFTSTEP=15, SFTDWN=1)
            camera.step("40 fields")
            return camera.get("WBB") / green
    assert blue_over_green(0x30) == pytest.approx(blue_over_green(0x40), rel=0.02)


def test_pre_white_balance_records_the_same_lights_at_any_green_gain():
    def recorded(green):
        with Paused("ss11x", *profile_of({"GGAIN": green}), mode="ntsc510", kelvin=4000,
                    ADJMODE=0x21, PREWBMODE=1, ALLSTEP=0) as camera:
            camera.step("50 fields")
            assert camera.get("ATWSTARTR") == camera.get("WBR")
            return camera.get("AWBPRER"), camera.get("AWBPREB")
    assert recorded(0x30) == recorded(0x40) != (0x50, 0x45)
