"""What traces, video files, probes and the log say is what the MB86S02's pins and pixels do."""

import random
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from footage import film, settings
from support import camsim, edges, read_vcd, run

LINE = 1000 / 4.5e6
FRAME = 300 * LINE
VIDEO_PINS = ["PCLK", "HD", "VD", "AVH", "AVF", "XMM", *(f"D{bit}" for bit in range(8))]
# Each sample goes straight to the output, with no gain: Y is proportional to the light.
LINEAR = {"MD2.AGC_MODE": 3, "A_INTG": 0, "MD2.AWB_OFF": 1, "MD1.NO_GAMMA": 1, "MD2.YUV": 1,
          "MD1.NO_APERTURE": 1, "MD1.NO_HEADERS": 1}


def at(*changes):
    return [word for seconds, change in changes
            for word in ("--at", f"{round(seconds * 1e9)}ns:{change}")]


def frames_from(seconds, *options, frames=1, **values):
    return 16 + film(*options, board="mb86s02", start=f"{round(seconds * 1e9)}ns", frames=frames,
                     **values)


def trace(*options, name="pins.vcd"):
    camsim("trace", "mb86s02", *options, "-o", name)
    return read_vcd(name)


@pytest.mark.parametrize("flip", [0, 1])
@pytest.mark.parametrize("top, height", [(0, 298), (9, 288), (11, 288), (13, 288), (173, 128),
                                         (0, 299), (0, 300), (0, 301), (2, 299)])
def test_a_window_on_the_array_gives_all_its_lines(top, height, flip):
    view = {"scene": "patches", "MD1.FLIP": flip, "A_INTG": 0, "A_LINEU": 20}
    window = settings(T_VSTT=top, T_VWID=height - 128)
    pins = trace(*window, *settings(**view), "--for", "1frames", "--pins", "AVH")
    assert len(edges(pins["AVH"], 1)) == height
    assert camsim("capture", "mb86s02", *window, "--frames", 2, "-o", "a.y4m").stderr == ""
    # The rows that it shares with the default window are the same rows, in the same colours.
    usual = frames_from(0, *settings(T_VSTT=8, T_VWID=160), **view)[0]
    moved = frames_from(0, *window, **view)[0]
    first, end = max(top, 8), min(top + height, 296)
    assert len(moved) == height
    assert np.array_equal(moved[first - top:end - top], usual[first - 8:end - 8])


@pytest.mark.parametrize("height, lines", [(298, 300), (299, 301), (301, 303)])
def test_the_frame_grows_for_the_tallest_windows(height, lines):
    pins = trace(*settings(T_VSTT=0, T_VWID=height - 128), "--for", "3frames", "--pins", "HD,AVF")
    first, second = edges(pins["AVF"], 1)[:2]
    assert sum(first <= rise < second for rise in edges(pins["HD"], 1)) == lines


def test_the_last_active_row_has_light():
    rows = frames_from(0, T_VSTT=13, A_LINEU=20, **LINEAR)[0].mean(axis=1)
    assert rows[298 - 13] > rows[100] / 2 and rows[300 - 13] < 2


@pytest.mark.parametrize("window, cause", [
    ({"T_VSTT": 14}, "rows 14 to 301"), ({"T_HSTT": 22}, "columns 22 to 373"),
    ({"T_VSTT": 0, "T_VWID": 174}, "0 to 301"), ({"A_HSTT": 59}, "AGC's window on columns 118"),
    ({"W_VSTT": 55}, "AWB's window on rows 110 to 301"), ({"T_HSTT": 21}, None)], ids=str)
def test_a_window_off_the_array_is_reported_once(window, cause):
    log = camsim("capture", "mb86s02", *settings(**window), "--frames", 4, "-o", "a.y4m").stderr
    assert log.count("mb86s02.window-off-array") == (1 if cause else 0)
    assert (cause or "") in log


def test_a_window_may_be_moved_one_register_at_a_time():
    moves = at((FRAME - 0.002, "T_VSTT=100"), (FRAME + 0.002, "T_VWID=0"))
    assert camsim("capture", "mb86s02", *moves, "--frames", 4, "-o", "a.y4m").stderr == ""


ROWS = np.arange(8, 296)
EXPOSED = {"A_LINEU": 50, "lux": 450, **LINEAR}  # For 100 lines.


def lines_of_light(seconds, *changes):
    """For each row of two frames, judged by a frame of 100 lines."""
    normal = frames_from(0, **EXPOSED).mean()
    assert 30 < normal < 80
    return 100 * frames_from(seconds, *at(*changes), frames=2, **EXPOSED).mean(axis=2) / normal


@pytest.mark.parametrize("sleep, wake", [("PDWN=1", "PDWN=0"), ("XRESET=0", "XRESET=1")])
def test_no_light_is_gathered_before_waking(sleep, wake):
    changes = at((0.1, sleep), (0.11, "lux=100000"), (0.2, "lux=0"), (0.2, wake))
    assert frames_from(0.2, *changes).max() < 20


def test_after_waking_a_row_has_the_light_since_then():
    first, second = lines_of_light(0.2, (0.1, "PDWN=1"), (0.2, "PDWN=0"))
    assert first == approx(np.minimum(ROWS, 100), abs=3)
    assert second == approx(100, abs=3)


@pytest.mark.parametrize("line", [40, 150, 250, 300])
def test_after_vreset_a_row_has_the_light_since_it_was_last_emptied(line):
    moment = FRAME + line * LINE + 1e-6
    first, second = lines_of_light(moment, (moment, "VRESET=1"))
    # In lines from the start of the old frame: each row's reset, readout, and next reset.
    events = np.array([ROWS - 100, ROWS, ROWS + 200])
    emptied = np.where(events <= line, events, -300).max(axis=0)
    expected = np.where(ROWS < 100, line + ROWS - emptied, 100)
    steps = np.abs(np.gradient(expected)) > 2  # Demosaicing blurs them.
    assert first[~steps] == approx(expected[~steps], abs=5)
    assert second == approx(100, abs=3)


def levels_by_pin(vcd):
    header, body = vcd.split("$enddefinitions $end")
    names = {words[3]: words[4] for words in map(str.split, header.splitlines())
             if words[:1] == ["$var"]}
    levels = {name: [] for name in names.values()}
    for word in body.split():
        if word[0] == "#":
            tick = int(word[1:])
        elif word[0] != "$":
            levels[names[word[1:]]].append((tick, word[0]))
    return levels


@pytest.mark.parametrize("name", ["z.vcd", "z.fst"])
def test_released_outputs_are_traced_as_z(name):
    options = [*at((0.003, "POL.DISABLE=1"), (0.0035, "POL.DISABLE=0")), "--for", "4ms",
               "--pins", "all"]
    plain = trace(*options)
    camsim("trace", "mb86s02", *options, "--tristate", "-o", name)
    found = levels_by_pin(run("fst2vcd", name).stdout if "fst" in name else Path(name).read_text())
    assert found.keys() == plain.keys()
    for pin, changes in found.items():
        spans = [(a[0], b[0]) for a, b in zip(changes, changes[1:]) if a[1] == "z"]
        assert spans == ([(3_000_000, 3_500_000)] if pin in VIDEO_PINS else [])
        pulled_up = [(tick, int(level != "0")) for tick, level in changes]
        assert [b for a, b in zip([(0, None)] + pulled_up, pulled_up) if a[1] != b[1]] == plain[pin]


@pytest.mark.parametrize("name", ["z.svg", "z.pulses"])
def test_formats_without_z_refuse(name):
    done = camsim("trace", "mb86s02", "--tristate", "--for", "1ms", "-o", name, status=2)
    assert "--tristate" in done.stderr and ".vcd or .fst" in done.stderr
    assert not Path(name).exists()


@pytest.mark.parametrize("name", ["a.y4m", "a.png", "a.bt656"])
def test_released_outputs_give_no_video(name):
    done = camsim("capture", "mb86s02", "--set", "POL.DISABLE=1", "--from", 0, "-o", name, status=2)
    assert "released its outputs" in done.stderr and not Path(name).exists()


def test_the_stream_is_what_a_receiver_gets_while_pol_changes():
    board = ["mb86s02", *settings(scene="moving"), *at(
        (0.4 * FRAME, "POL.DISABLE=1"), (0.5 * FRAME, "POL.DISABLE=0"),
        (1.3001 * FRAME, "POL.DATA=1"), (1.70013 * FRAME, "POL.DATA=0"))]
    camsim("capture", *board, "-o", "first.bt656")
    pins = trace(*board[1:], "--from", "1frames", "--for", "1frames",
                 "--pins", ",".join(VIDEO_PINS))
    rises = edges(pins["PCLK"], 1)
    data = [np.array(pins[f"D{bit}"]) for bit in range(8)]
    bus = sum(pin[np.searchsorted(pin[:, 0], rises) - 1, 1] << n for n, pin in enumerate(data))
    assert bus.astype("u1").tobytes() == Path("first.bt656").read_bytes()


@pytest.mark.parametrize("options", [[], settings(XSLV=1), settings(**{"POL.AVF": 1})], ids=str)
def test_avf_and_xmm_are_one_pin(options):
    pins = trace(*options, "--for", "2frames")
    assert len(pins["AVF"]) >= 4 and pins["XMM"] == pins["AVF"]


def random_history(chance):
    """Settings, and what happens in the first 0.4 s."""
    def pulse(pin, active):
        start = chance.uniform(0, 0.33)
        end = start + chance.uniform(0, 0.07)
        return [(start, f"{pin}={active}"), (end, f"{pin}={1 - active}")]
    choices = {"scene": ["moving", "patches"], "mains": [0, 50, 60], "lux": [30, 300, 5000],
               "celsius": [25, 90], "XSLV": [0, 1], "eeprom_fitted": [0, 1], "MD1.FLIP": [0, 1],
               "MD1.QCIF": [0, 1], "PWRSV.ON": [0, 1], "POL.DATA": [0, 1], "T_VSTT": [3, 12],
               "BKCLP.PER_FRAME": [0, 1], "HTC": [0, 20], "OSCIN": [9_000_000, 18_000_000]}
    values = {name: chance.choice(options) for name, options in choices.items()}
    changes = [(chance.uniform(0, 0.4), f"{name}={chance.choice(choices[name])}")
               for name in chance.sample(list(choices), 5)]
    for pin, active in chance.sample([("PDWN", 1), ("VRESET", 1), ("XRESET", 0), ("POL.DISABLE", 1),
                                      ("fault.stuck_bus", 1), ("fault.brown_out", 1)], 3):
        changes += pulse(pin, active)
    return [*settings(**values), *at(*changes), "--seed", chance.randrange(1000)]


@pytest.mark.parametrize("seed", range(12))
def test_capturing_from_a_later_time_gives_the_same_frames(seed):
    chance = random.Random(seed)
    board = random_history(chance)
    start = f"{chance.randrange(20, 420)}ms"
    for suffix in ("png", "bt656"):
        camsim("capture", "mb86s02", *board, "--from", 0, "--frames", 17, "-o", f"all.{suffix}")
        camsim("capture", "mb86s02", *board, "--from", start, "--frames", 3, "-o", f"late.{suffix}")
    every, late = ([path.read_bytes() for path in sorted(Path().glob(f"{name}-*.png"))]
                   for name in ("all", "late"))
    assert len(late) == 3 and any(every[n:n + 3] == late for n in range(15))
    assert Path("late.bt656").read_bytes() in Path("all.bt656").read_bytes()
