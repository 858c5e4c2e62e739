"""The SS-11X's NTSC and PAL against hacktv's, through one decoder."""

import subprocess
from functools import cache

import numpy as np
import pytest
from pytest import approx

from composite_decoder import NTSC, PAL, Decoder, read_volts
from footage import settings
from ss11x_pictures import PATTERN, capture
from ss11x_pins import straps
from support import camsim

MODES = {"ntsc760": (NTSC, 315e6 / 22), "ntsc510": (NTSC, 4.5e6 / 286 * 1212),
         "pal760": (PAL, 14_187_500), "pal510": (PAL, 18_937_500)}
LINES = (90, 91)  # Both kinds of CCD line, both signs of PAL's V, and clear of hacktv's captions.


@cache
def hacktv(standard):
    rate = 27_000_000
    with subprocess.Popen(["hacktv", "-m", "pal" if standard is PAL else "ntsc", "-s", str(rate),
                           "-G", "1", "-t", "int16", "-o", "-", "--noaudio", "test:colourbars"],
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        samples = process.stdout.read(2 * (rate // 25))
        process.kill()
    return Decoder(np.frombuffer(samples, "<i2") / 32768, rate, standard)


def volts(name, mode, **settings):
    capture(name, {"mode": mode, **PATTERN, **settings})
    return read_volts(name)


def camera(mode, **settings):
    standard, rate = MODES[mode]
    return Decoder(volts("v.cvbs", mode, **settings), rate, standard)


@pytest.mark.parametrize("mode", MODES)
def test_bars_agree_with_hacktv(mode):
    ours = camera(mode)
    theirs = hacktv(ours.standard)
    assert ours.line_period() == approx(theirs.line_period(), rel=1e-4)
    for line in LINES:
        assert ours.sync(line) == approx(theirs.sync(line), abs=0.002)
        assert abs(ours.burst(line)) == approx(abs(theirs.burst(line)), rel=0.02)
        assert ours.burst_span(line) == approx(theirs.burst_span(line), abs=0.25)
        (white, *colours, black), (_, *expected, their_black) = ours.bars(line), theirs.bars(line)
        assert [c.hue for c in colours] == approx([c.hue for c in expected], abs=1.5)
        assert [c.amplitude for c in colours] == approx([c.amplitude for c in expected], rel=0.03)
        assert black.y == approx(their_black.y, abs=0.002)
        assert max(white.amplitude, black.amplitude) < 0.003


@pytest.mark.parametrize("mode", ["ntsc760", "pal760"])
def test_luma_is_the_sum_of_the_mosaic_between_hacktvs_black_and_white(mode):
    ours = camera(mode)
    white, *_, black = hacktv(ours.standard).bars(LINES[0])
    sums = np.array([0xE0, 0xA0, 0xA0, 0x60, 0x80, 0x40, 0x40, 0]) / 0x100  # Table 9.15-10.
    assert [bar.y for bar in ours.bars(LINES[0])] == approx(
        black.y + (white.y - black.y) * sums ** 0.45, abs=0.004)


@pytest.mark.parametrize("mode, degrees", [("ntsc760", 0), ("pal760", 90)])
def test_the_subcarrier_runs_on_through_lines_and_frames(mode, degrees):
    standard, rate = MODES[mode]
    capture("v.cvbs", {"mode": mode, **PATTERN}, frames=2)
    both = read_volts("v.cvbs")
    first = Decoder(both, rate, standard)
    both = np.concatenate([np.zeros(len(both) // 2), both[len(both) // 2:]])
    second = Decoder(both, rate, standard)
    # A frame has an odd number of lines, so PAL's swing is the other way in the next one.
    for later in (first.burst(61), first.burst(201), second.burst(60)):
        assert abs(np.angle(later / first.burst(60), deg=True)) == approx(degrees, abs=1)


# BT.470, for system B: the lines without a burst, over the two frames of the sequence.
BURST_BLANKING = [[*range(1, 7), *range(310, 319), *range(622, 626)],
                  [*range(1, 6), *range(311, 320), *range(623, 626)]]


@pytest.mark.parametrize("mode", ["pal760", "pal510"])
def test_pal_blanks_its_burst_in_a_sequence_of_four_fields(mode):
    capture("v.chroma", {"mode": mode, **PATTERN, "DACMODE": 1}, frames=4)
    frames = read_volts("v.chroma").reshape(4, 625, -1)
    microsecond = frames.shape[2] / 64
    porch = frames[..., round(7.5 * microsecond):round(9 * microsecond)]
    blanked = [list(np.flatnonzero(np.ptp(frame, axis=1) < 0.1) + 1) for frame in porch]
    assert blanked in (2 * BURST_BLANKING, 2 * BURST_BLANKING[::-1])

    # Each field's first and last burst are at +135 degrees, a quarter turn behind the next one.
    at = np.arange(frames.size).reshape(frames.shape)[..., round(7.5 * microsecond):]
    carrier = np.exp(-2j * np.pi * PAL.subcarrier / MODES[mode][1] * at[..., :porch.shape[2]])
    for bursts, gaps in zip((porch * carrier).sum(2), blanked):
        lines = [line for line in range(1, 626) if line not in gaps]
        for line in lines:
            neighbours = [other for other in (line - 1, line + 1) if other in lines]
            if len(neighbours) == 1:
                turn = np.angle(bursts[neighbours[0] - 1] / bursts[line - 1], deg=True)
                assert turn == approx(90, abs=10)


@pytest.mark.parametrize("mode", ["ntsc760", "pal510"])
def test_separate_y_and_c_add_up_to_the_composite(mode):
    standard, rate = MODES[mode]
    y, c = (volts(name, mode, DACMODE=1) for name in ("v.cvbs", "v.chroma"))
    assert np.array_equal(y + c, volts("v.cvbs", mode))
    assert not volts("v.chroma", mode).any()
    assert abs(Decoder(y, rate, standard).burst(60)) < 1e-6
    assert Decoder(y, rate, standard, c).bars(60)[5].hue == approx(103.5, abs=1.5)  # Red.


@pytest.mark.parametrize("code, level", list(enumerate([78, 89, 100, 105, 111, 116, 120])))
def test_white_clip(code, level):
    white = camera("pal760", WCLIP=code, PGGAIN=3).bars(60)[0]
    assert white.y / 0.007 == approx(level, abs=0.5)


def test_the_highest_white_clip_passes_more_than_a_file_holds():
    bright = {"mode": "pal760", **PATTERN, "PGGAIN": 3, "DACMODE": 1}
    assert capture("v.cvbs", {**bright, "WCLIP": 6}).stderr == ""
    assert capture("v.cvbs", {**bright, "WCLIP": 7}, frames=2).stderr.count("file clips") == 1
    assert read_volts("v.cvbs").max() == approx(1, abs=1e-4)


def test_the_subcarrier_runs_free_in_line_lock():
    """Table 2.4-3: it comes from the 27 MHz crystal, while the lines follow the mains."""
    camsim("capture", "ss11x", "--from", "60fields", "--frames", 2, "-o", "v.cvbs",
           *settings(**straps(8), SGMODE=1, mains=60))
    rate = 60 * 262.5 * 910
    both = read_volts("v.cvbs")
    first = Decoder(both, rate, NTSC)
    second = Decoder(np.concatenate([np.zeros(len(both) // 2), both[len(both) // 2:]]), rate, NTSC)
    for later in (first.burst(61), first.burst(201), second.burst(60)):
        assert np.angle(later / first.burst(60), deg=True) == approx(0, abs=3)


@pytest.mark.parametrize("code, ire", [(0, 0), (0xC, 7.5), (0x3F, 39.5)])
def test_set_up(code, ire):
    assert camera("ntsc760", SETUP=code).bars(60)[7].y * 140 == approx(ire, abs=0.2)
