"""--stimulus from files that name their signals in their own way."""

from pathlib import Path

import pytest

from saved_files import refusal
from support import camsim
from waveforms import write_vcd

SHUTTER = [f"--set=ED{n}=0" for n in range(3)]


def trace(name, *options):
    camsim("trace", "cxd1261", "--for", "2fields", *options, "-o", name)


def test_a_map_renames_and_inverts():
    write_vcd("in.vcd", ["3 tb.speed", "tb.fire"], "#0 b0 a 0b #9000 1b #9100 0b", "1us")
    trace("a.vcd", "--stimulus", "in.vcd", "--map", "ED=speed,TRIG=!fire")
    trace("b.vcd", *SHUTTER, "--at=9ms:TRIG=0", "--at=9.1ms:TRIG=1")
    camsim("diff", "a.vcd", "b.vcd", "--strict")


def test_an_oscilloscopes_capture_drives_a_pin_and_a_recording_replays_it():
    Path("in.csv").write_text("CH1\n" + "3.3\n" * 90 + "0.1\n" + "3.3\n" * 9)
    options = [*SHUTTER, "--stimulus", "in.csv", "--map", "TRIG=CH1", "--rate", "10kHz",
               "--threshold", "1.5V"]
    trace("a.vcd", *options)
    trace("b.vcd", *SHUTTER, "--at=9ms:TRIG=0", "--at=9.1ms:TRIG=1")
    camsim("diff", "a.vcd", "b.vcd", "--strict")
    camsim("exec", "cxd1261", "--paused", *options, "--record", "r.yaml", "--", "camsim", "ctl",
           "step", "30ms")
    assert "1 passed" in camsim("run", "r.yaml").stdout


def test_a_map_serves_a_timing_generator_too():
    camsim("trace", "cxd1261", "--for", "3frames", "-o", "drive.vcd")
    Path("other.vcd").write_text(
        Path("drive.vcd").read_text().replace(" XV", " phase").replace(" HD ", " hsync "))
    for name, *options in ["drive"], ["other", "--map", "XV=phase,hsync=HD"]:
        camsim("capture", "cxd1261", "--set", "scene=bars", "--stimulus", f"{name}.vcd", *options,
               "--from", "1frames", "-o", f"{name}.png")
    assert Path("other.png").read_bytes() == Path("drive.png").read_bytes()


@pytest.mark.parametrize("options, cause", [
    ("--stimulus in.vcd --map TRIG=fier", "unknown pin 'fier'; did you mean 'fire'"),
    ("--stimulus in.vcd --map TRGI=fire", "unknown pin 'TRGI'; did you mean 'TRIG'"),
    ("--stimulus in.vcd --map SYNC=fire", "SYNC is an output"),
    ("--map TRIG=fire", "for a --stimulus"),
])
def test_a_bad_map(options, cause):
    write_vcd("in.vcd", ["fire"], "#0 0a #9")
    assert cause in refusal("trace", "cxd1261", "--for", "1us", *options.split(), "-o", "a.vcd")
