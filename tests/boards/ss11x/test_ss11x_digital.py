"""The SS-11X's BT.656 output, in files and on its pins."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from footage import settings
from ss11x_pictures import PATTERN
from ss11x_pins import MODES, period, straps, trace
from support import camsim, edges, run

ON = {"DIFON": 1, "YDSEL": 1}
BARS = {"CPUHOLD": 1, "PGON": 1}
BUS = [f"P{n}" for n in range(8, 16)]
# The notes' Table 10.1-6, by F, V and H.
CODES = [0x80, 0x9D, 0xAB, 0xB6, 0xC7, 0xDA, 0xEC, 0xF1]
# Their Table 10.1-8, up to the next of BT.656's groups of four bytes.
SAV = {modesel: -(-start // 4) * 4
       for modesel, start in {0x0: 0xCF, 0x6: 0x118, 0x3: 0x117, 0x9: 0x133}.items()}


def stream(modesel=6, *options, **values):
    """[line, byte] of the eighth frame."""
    camsim("capture", "ss11x", "--from", "7frames", "-o", "s.bt656", *options,
           *settings(**straps(modesel), **ON, **values))
    return np.frombuffer(Path("s.bt656").read_bytes(), np.uint8).reshape(MODES[modesel][1], -1)


def codes_in(line):
    """{position: fourth word}"""
    assert all(list(line[at + 1:at + 3]) == [0, 0] for at in np.flatnonzero(line == 255))
    return {at: line[at + 3] for at in np.flatnonzero(line == 255)}


def changes_of(lines, bit):
    """The lines, from 1, on which EAV's F (6) or V (5) changes."""
    flag = lines[:, 3] >> bit & 1
    return list(np.flatnonzero(flag != np.roll(flag, 1)) + 1)


@pytest.mark.parametrize("modesel", MODES)
def test_timing_codes(modesel):
    dck, count, line_rate = MODES[modesel]
    lines = stream(modesel)
    assert lines.shape[1] == round(dck / line_rate)
    assert (lines == 0).sum() == 4 * count
    for line in lines:
        flags = line[3] >> 4 & 6
        assert codes_in(line) == {0: CODES[flags + 1], SAV[modesel]: CODES[flags]}
        assert list(line[4:200]) == [0x80, 0x10] * 98
    assert set(lines[:, 3]) | set(lines[:, SAV[modesel] + 3]) == set(CODES)
    # BT.656's own table of lines.
    assert changes_of(lines, 6) == ([4, 266] if count == 525 else [1, 313])
    assert changes_of(lines, 5) == ([1, 20, 264, 283] if count == 525 else [23, 311, 336, 624])


def test_the_codes_move_by_single_clocks():
    lines = stream(EAVSTAL=0x11, EAVSTAM=7, SAVSTAL=0x21, SAVSTAM=2)
    assert codes_in(lines[100]) == {0x221: 0x80, 0x711: 0x9D}


@pytest.mark.parametrize("modesel", MODES)
def test_ffmpeg_sees_the_colour_bars(modesel):
    lines = stream(modesel, **PATTERN)
    count, length = lines.shape
    first = max(codes_in(lines[100])) + 4
    assert (length - first) % 4 == 0
    rgb = run("ffmpeg", "-f", "rawvideo", "-pix_fmt", "uyvy422", "-s", f"{length // 2}x{count}",
              "-i", "s.bt656", "-f", "rawvideo", "-pix_fmt", "rgb24", "-", text=False).stdout
    row = np.frombuffer(rgb, np.uint8).reshape(count, -1, 3)[100, first // 2:].astype(int)
    white, *colours, black = (row[len(row) * (2 * n + 1) // 16] for n in range(8))
    assert np.ptp(white) <= 3 and white.min() > 230 and black.max() <= 3
    lit = ["".join(name for name, level in zip("RGB", bar) if level > bar.mean())
           for bar in colours]
    assert lit == ["RG", "GB", "G", "RB", "R", "B"]


@pytest.mark.parametrize("modesel", MODES)
@pytest.mark.parametrize("start", [0xCF, 0x118, 0x117, 0x133, 0x134])
def test_any_modes_sav_gives_whole_groups_in_every_mode(modesel, start):
    """An EEPROM keeps Table 10.1-8's value for the mode in which it was written."""
    line = stream(modesel, SAVSTAL=start & 0xFF, SAVSTAM=start >> 8)[100]
    assert sorted(codes_in(line)) == [0, -(-start // 4) * 4] and len(line) % 4 == 0


def test_a_sav_that_splits_a_group_is_pointed_out():
    def log(start):
        return camsim("capture", "ss11x", "--from", "7frames", "-o", "s.bt656",
                      *settings(**ON, SAVSTAL=start)).stderr

    assert "no whole groups" in log(0x19) and "no whole groups" not in log(0x1C)


@pytest.mark.parametrize("modesel", [0x6, 0x9])
@pytest.mark.parametrize("set_up", [0, 0xC, 0x18])
def test_black_is_16_whatever_the_set_up(modesel, set_up):  # BT.601
    mask = dict(MSKON=1, MSKYLVL=0, MSK0HSET=2, MSK0HRST=10, MSK0VSET=7, MSK0VRST=100)
    luma = stream(modesel, **PATTERN, **mask, SETUP=set_up)[100, SAV[modesel] + 5::2]
    assert luma[10] == luma[-40] == 16
    # Table 9.15-10's white is at 7/8 of the standard level.
    assert luma[60] == approx(16 + 219 * (7 / 8) ** 0.45, abs=1)


def test_f_and_v_move_by_single_lines():
    lines = stream(FLD1FSTA=3 + 1, FLD2FSTA=3 + 2, FLD1VSTA=0x12 + 3, FLD2VSTA=0x13 + 4)
    assert changes_of(lines, 6) == [4 + 1, 266 + 2]
    assert changes_of(lines, 5) == [1, 20 + 3, 264, 283 + 4]


@pytest.mark.parametrize("name, half, scaled", [
    ("RECYGAIN", 0x40, [1, 3]), ("RECBYGAIN", 0x20, [0]), ("RECRYGAIN", 0x20, [2])])
def test_each_gain_scales_its_own_component(name, half, scaled):
    def signal(**values):
        return stream(**BARS, **values)[100, 284:].reshape(-1, 4) - np.array([128, 16, 128, 16])

    expected = signal().astype(float)
    assert (np.ptp(expected, axis=0) > 40).all()
    expected[:, scaled] /= 2
    assert np.abs(signal(**{name: half}) - expected).max() <= 1


@pytest.mark.parametrize("modesel", MODES)
def test_the_pins_carry_what_the_file_does(modesel):
    dck, count, _ = MODES[modesel]
    view = {"scene": "moving", "noise": 1}
    pins = trace(",".join(["DCK", *BUS]), "2lines", start=f"{7 * count + 100}lines",
                 **straps(modesel), **ON, **view)
    assert 1e9 / period(pins["DCK"]) == approx(dck, rel=1e-6)
    sampled = 0
    for bit, pin in enumerate(BUS):
        times, levels = np.array(pins[pin]).T
        sampled += levels[np.searchsorted(times, edges(pins["DCK"], 1)) - 1].astype(int) << bit
    expected = stream(modesel, **view)[100:102].ravel()
    assert len(set(expected)) > 20
    assert list(sampled) == list(expected)


def test_dck_is_switched_inverted_and_delayed():
    def pins(**values):
        return trace("DCK,P15", "20clocks", **values)

    plain = pins(**ON)
    assert len(pins(YDSEL=1)["DCK"]) == len(pins(YDSEL=1)["P15"]) == 1
    assert pins(DIFON=1) == {"DCK": plain["DCK"], "P15": [(0, 0)]}
    assert pins(**ON, DCKINV=1) == {**plain, "DCK": [(at, 1 - to) for at, to in plain["DCK"]]}
    for steps in (1, 2, 3):
        late = pins(**ON, DCKDL=steps)
        assert late["P15"] == plain["P15"]
        assert edges(late["DCK"], 1)[0] - edges(plain["DCK"], 1)[0] == approx(5 * steps, abs=0.01)


def test_the_highest_white_clip_is_at_153_percent():
    """At half the gain, so that BT.656 has codes for it."""
    lines = stream(0x9, **PATTERN, PGGAIN=3, YGAIN=0xFF, WCLIP=7, RECYGAIN=0x40)
    assert (lines[100, SAV[0x9] + 5::2].max() - 16) / 2.19 * 2 == approx(153, abs=1)
