"""The CXD1261's procedures under --strict, its crystal, and its probes against pins and pixels."""

import pytest
from pytest import approx

from footage import FLAT, probe
from paused import Paused
from support import camsim, edges, read_vcd

LINE_NS = 910 * 22_000 / 315
FASTEST = ["--set=ED0=0", "--set=ED1=0", "--set=ED2=0"]


def trace(*options, length="6fields", pins="HD,VD,XSUB,XSG1,XSG2"):
    done = camsim("trace", "cxd1261", *options, "--for", length, "--pins", pins, "--timescale",
                  "1ns", "-o", "t.vcd")
    return read_vcd("t.vcd"), done.stderr


def test_in_frame_readout_trig_holds_xsub_until_xsg1_falls():
    pins, _ = trace(*FASTEST, "--set=D2=1", "--at=100lines:TRIG=0", "--at=101lines:TRIG=1")
    trig = 100 * LINE_NS
    xsg1, xsg2 = (next(t for t in edges(pins[pin], 0) if t > trig) for pin in ("XSG1", "XSG2"))
    resumed = next(t for t in edges(pins["XSUB"], 0) if t > trig)
    assert xsg2 < xsg1 < resumed < xsg1 + LINE_NS


@pytest.mark.parametrize("moves, report", [
    ("--set=PS=0 --at=1ms:ED0=0", "has not ended"),
    ("--set=PS=0 --set=ED0=0", "has not ended"),
    ("--set=ED0=0 --at=1ms:PS=0", "has not ended"),
    ("--set=PS=0 --at=1ms:ED0=0 --at=3ms:ED0=1", "has not ended"),
    ("--set=PS=0 --at=1ms:ED0=0 --at=1060us:PS=1", "is 60 us"),
    ("--set=ED0=0", None),  # In parallel mode ED0 is no strobe.
    ("--set=PS=0 --at=1ms:ED0=0 --at=1050us:ED0=1", None)])
def test_a_strobe_may_last_50_us(moves, report):
    _, log = trace(*moves.split(), length="5ms")
    assert log.count("[cxd1261.strobe-width]") == (1 if report else 0)
    assert report is None or report in log


@pytest.mark.parametrize("d1, crystal, hertz, clocks", [
    (0, "27MHz", 27e6, 910), (1, "28636364", 28_636_364, 908), (0, "50 MHz", 50e6, 910)])
def test_another_crystal_scales_every_time(d1, crystal, hertz, clocks):
    options = [f"--set=D1={d1}", f"--set=crystal={crystal}", *FASTEST]
    pins, _ = trace(*options, length="2fields")
    clock = 2e9 / hertz  # CL is half of CKIN.
    falls = edges(pins["HD"], 0)
    assert len(falls) == approx((525, 625)[d1], abs=1)
    assert falls[500] - falls[0] == approx(500 * clocks * clock, abs=1)
    with Paused("cxd1261", *options, lux=20_000) as board:
        board.step("3 fields")
        usual = (28.63636e6, 28.375e6)[d1]
        assert 1 / board.get("exposure") == approx((10169, 10040)[d1] * hertz / usual, rel=1e-3)
        assert board.picture()[0][FLAT].std() < 0.5
    camsim("capture", "cxd1261", *options, "-o", "v.y4m")
    video = probe("v.y4m")
    frames, seconds = map(int, video["r_frame_rate"].split("/"))
    assert frames / seconds == approx(1e9 / clock / clocks / (525, 625)[d1], rel=1e-4)
    assert video["sample_aspect_ratio"] == ("6:7", "236:227")[d1]


def test_a_crystal_changes_at_the_next_frame():
    pins, _ = trace("--at=100lines:crystal=14318182", "--at=600lines:crystal=0", length="4frames")
    falls = edges(pins["HD"], 0)
    lines = [round((b - a) / LINE_NS, 2) for a, b in zip([0] + falls, falls)]
    assert lines[:1575] == [1] * 525 + [2] * 525 + [1] * len(lines[1050:1575])
    for wrong in "1kHz", "500", "61MHz", "-1":
        assert "crystal" in camsim("trace", "cxd1261", f"--set=crystal={wrong}", "--for", "1ms",
                                   "-o", "t.vcd", status=2).stderr


@pytest.mark.parametrize("options", [
    "--set=ED1=0", "--set=D2=1 --set=ENB=0", "--set=ENB=0 --at=1.2frames:D1=1",
    "--set=PS=0 --set=shutter_word=0x3FE", "--at=1frames:HTSG=1 --at=2.7frames:HTSG=0 --set=ENB=0",
    "--set=ENB=0 --at=1.5frames:crystal=20MHz",
    "--set=EXT=1 --at=400.01lines:VR=0 --at=402lines:VR=1 --at=700.5lines:VR=0"
    " --at=702lines:VR=1 --at=800.01lines:VR=0 --at=802lines:VR=1"], ids=str)
def test_the_probes_agree_with_the_pins(options):
    pins, _ = trace(*options.split(), length="150ms")
    readouts = sorted((t, pin) for pin in ("XSG1", "XSG2") for t in edges(pins[pin], 0))
    with Paused("cxd1261", *options.split()) as board:
        for _ in range(20):
            board.step("7.0001 ms")
            now = board.get("time") * 1e9
            fields = [t for t in edges(pins["VD"], 0) if t <= now]
            assert board.get("field") == len(fields)
            if "EXT" not in options and "D1" not in options:
                assert board.get("line") == sum(t <= now for t in edges(pins["HD"], 0)) % 525 + 1
            if past := [readout for readout in readouts if readout[0] <= now]:
                end, gate = past[-1]
                start = max(t for t in [0, *edges(pins["XSUB"], 1), *edges(pins[gate], 0)]
                            if t < end)
                assert board.get("exposure") * 1e9 == approx(end - start, abs=2)


@pytest.mark.parametrize("fault", ["none", "XSUB:1", "XSUB:0"])
def test_the_exposure_probe_agrees_with_the_pixels(fault):
    with Paused("cxd1261", ENB=0, lux=500) as board:
        board.step("4 fields")
        codes_a_second = board.picture()[0][FLAT].mean() / (1001 / 60_000)
        board.set(ENB=1, ED1=0, **{"fault.hold_pin": fault})
        board.step("4 fields")
        exposure = board.get("exposure")
        assert board.picture()[0][FLAT].mean() == approx(exposure * codes_a_second, abs=1)


def test_procedure_1_the_trigger_mode():
    with Paused("cxd1261", ED0=0, ED1=0, ED2=0) as board:
        board.step("273.7 lines")  # The even field's XSG1 has just fallen.
        for lines in 200, 100, 10:
            board.step(f"{262.5 - lines} lines")
            board.set(TRIG=0)
            board.step("1 line")
            board.set(TRIG=1)
            board.step(f"{lines - 0.5} lines")
            assert board.get("exposure") * 1e9 / LINE_NS == approx(lines, abs=2.5)
            board.step("262 lines")
    assert board.status == 0, board.errors


def test_procedure_2_2_parallel_input():
    speeds = [10_000, 4000, 2000, 1000, 500, 250, 100, 60]
    with Paused("cxd1261", PS=1, ENB=1) as board:
        for row, speed in enumerate(speeds):
            board.set(ED0=row & 1, ED1=row >> 1 & 1, ED2=row >> 2)
            board.step("3 fields")
            assert 1 / board.get("exposure") == approx(speed, rel=0.11)
    assert board.status == 0, board.errors


@pytest.mark.parametrize("strobe_ns", [20, 50_000])
@pytest.mark.parametrize("load, smd1, smd2, seconds", [
    (0x000, 0, 0, 1 / 100), (0x0FA, 0, 1, 1 / 10169), (0x1FE, 1, 0, 2 / 59.94),
    (0x000, 1, 1, 1 / 59.94)])
def test_procedure_2_3_serial_input_at_the_limits_of_its_timing(load, smd1, smd2, seconds,
                                                                strobe_ns):
    bits = [load >> n & 1 for n in range(9)] + [smd1, smd2, 0]
    moves, time = [], 1000
    for _ in range(2):  # The second word's first clock rises ts0 after the strobe.
        for bit in bits:
            moves += [(time, "ED1=0"), (time, f"ED2={bit}"), (time + 20, "ED1=1")]
            time += 40
        moves += [(time - 20, "ED0=0"), (time - 20 + strobe_ns, "ED0=1")]
        time += max(strobe_ns - 20, 0)
    with Paused("cxd1261", *(f"--at={at}ns:{move}" for at, move in moves), PS=0) as board:
        board.step("6 fields")
        assert board.get("exposure") == approx(seconds, rel=5e-3)
    assert board.status == 0, board.errors


def test_the_external_resets_at_their_least_widths():
    with Paused("cxd1261", EXT=1) as board:
        for pin, width in ("HR", "0.35 us"), ("VR", "64 us"):
            board.step("100.3 lines")
            board.set(**{pin: 0})
            board.step(width)
            board.set(**{pin: 1})
        board.step("260.5 lines")
        assert board.get("VD") == 1
        board.step("2 lines")
        assert board.get("VD") == 0
    assert board.status == 0, board.errors
