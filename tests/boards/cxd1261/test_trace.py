"""The CXD1261's written waveforms against the datasheet's tables."""

import signal
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest

from support import CAMSIM, camsim, edges, read_vcd, run

# Load value: the datasheet's "calculated value", as 1/n s.
SERIAL = [
    {0x0FA: 10169, 0x0FC: 4435, 0x100: 2085, 0x108: 1012, 0x118: 499, 0x137: 252, 0x176: 125,
     0x196: 100},
    {0x0C8: 10040, 0x0CA: 4394, 0x0CE: 2068, 0x0D6: 1004, 0x0E6: 495, 0x105: 250, 0x143: 125,
     0x149: 120},
]
# ED0, ED1, ED2: the row's speed in EIA and CCIR, as the serial table calculates it.
PARALLEL = {"111": (60, 50), "011": (100, 120), "101": (252, 250), "001": (499, 495),
            "110": (1012, 1004), "010": (2085, 2068), "100": (4435, 4394), "000": (10169, 10040)}


def speeds(*options):
    """1/exposure in an odd and an even field."""
    camsim("trace", "cxd1261", *options, "--from", "1.5fields", "--for", "3fields",
           "--pins", "XSUB,XSG1", "-o", "t.vcd")
    pins = read_vcd("t.vcd")
    return [1e9 / (readout - max(t for t in edges(pins["XSUB"], 1) if t < readout))
            for readout in edges(pins["XSG1"], 0)[1:]]


def serial_word(load, smd1, smd2):
    """--at options that clock a word in."""
    bits = [load >> n & 1 for n in range(9)] + [smd1, smd2, 0]
    moves = [move for bit in bits for move in ("ED1=0", f"ED2={bit}", "ED1=1")] + ["ED0=0", "ED0=1"]
    return ["--set=PS=0"] + [f"--at={n + 1}us:{move}" for n, move in enumerate(moves)]


@pytest.mark.parametrize("d1", [0, 1])
def test_serial_table(d1):
    for load, speed in SERIAL[d1].items():
        assert speeds(f"--set=D1={d1}", *serial_word(load, 0, 1)) == pytest.approx(
            [speed] * 2, rel=3e-4, abs=0.55)


@pytest.mark.parametrize("d1", [0, 1])
def test_flickerless(d1):
    assert speeds(f"--set=D1={d1}", *serial_word(0x0FA, 0, 0)) == pytest.approx(
        [(100, 120)[d1]] * 2, abs=0.5)


@pytest.mark.parametrize("d1", [0, 1])
def test_parallel_table(d1):
    for levels, speed in PARALLEL.items():
        pins = [f"--set=ED{n}={level}" for n, level in enumerate(levels)]
        assert speeds(f"--set=D1={d1}", *pins) == pytest.approx([speed[d1]] * 2, rel=3e-4, abs=0.55)


@pytest.mark.parametrize("d1, line_ns", [(0, Fraction(910 * 22_000, 315)), (1, Fraction(64_000))])
def test_an_hour_has_not_drifted(d1, line_ns):
    camsim("trace", "cxd1261", f"--set=D1={d1}", "--from", "3600s", "--for", "1ms", "--pins", "HD",
           "-o", "t.vcd")
    falls = edges(read_vcd("t.vcd")["HD"], 0)
    first = int(3600 * 10**9 / line_ns) + 1
    assert len(falls) >= 15
    for n, fall in enumerate(falls):
        assert abs(3600 * 10**9 + fall - (first + n) * line_ns) <= 1


def test_sigrok_reads_every_pin_to_the_last_edge():
    camsim("trace", "cxd1261", "--for", "2lines", "--pins", "all", "-o", "t.vcd")
    pins = read_vcd("t.vcd")
    rows = run("sigrok-cli", "-i", "t.vcd", "-O", "csv:header=false:label=channel").stdout.split()
    rows = [row.split(",") for row in rows if "," in row]
    assert rows[0] == list(pins)
    for column, changes in enumerate(pins.values()):
        assert all(int(rows[1 + tick][column]) == level for tick, level in changes)


def test_watching_more_pins_changes_nothing():
    camsim("trace", "cxd1261", "--for", "20lines", "--pins", "all", "-o", "all.vcd")
    camsim("trace", "cxd1261", "--for", "20lines", "--pins", "XSG1,XSUB", "-o", "few.vcd")
    assert read_vcd("few.vcd").items() <= read_vcd("all.vcd").items()


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_trace_cut_short_is_whole(stop):
    tracer = subprocess.Popen([CAMSIM, "trace", "cxd1261", "--for", "100000s", "--pins", "VD",
                               "-o", "t.vcd"], stderr=subprocess.PIPE)
    assert b"tracing" in tracer.stderr.readline()
    tracer.send_signal(stop)
    assert tracer.wait() == 128 + stop
    assert [path.name for path in Path().iterdir()] == ["t.vcd"]
    assert Path("t.vcd").read_text().split()[-1].startswith("#")
    assert len(read_vcd("t.vcd")["VD"]) > 2
