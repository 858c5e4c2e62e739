"""--from and --to in lines, fields and frames count those of the file, whatever its raster."""

import pytest

from support import camsim


def trace_with_pulse(board, pin, rest, start_ms, *options):
    camsim("trace", board, *options, "--for", "400ms", "-o", "a.vcd")
    camsim("trace", board, *options, "--for", "400ms", "--at", f"{start_ms}ms:{pin}={1 - rest}",
           "--at", f"{start_ms + 0.5}ms:{pin}={rest}", "-o", "b.vcd")


@pytest.mark.parametrize("board, pin, rest, options, frame_ms", [
    ("mb86s02", "MSEL1", 0, [], 1000 / 15),
    ("cxd1261", "ED0", 1, ["--set", "crystal=27MHz"], 525 * 1820 / 27e3),
    ("cxd1261", "ED0", 1, ["--pins", "ED0"], 1001 / 30),
    ("cxd1261", "ED0", 1, ["--pins", "ED0", "--set", "D1=1"], 40)])
def test_a_frame_is_the_files_own(board, pin, rest, options, frame_ms):
    for offset, status in (-1, 0), (0.2, 1):
        trace_with_pulse(board, pin, rest, 2 * frame_ms + offset, *options)
        camsim("diff", "a.vcd", "b.vcd", "--pins", pin, "--from", "2frames", status=status)


@pytest.mark.parametrize("pins, unit, lack", [("MSEL1", "lines", "no line"),
                                              ("MSEL1,HD", "frames", "no whole field")])
def test_a_unit_that_the_file_does_not_show_is_refused(pins, unit, lack):
    trace_with_pulse("mb86s02", "MSEL1", 0, 80, "--pins", pins)
    assert lack in camsim("diff", "a.vcd", "b.vcd", "--from", f"1{unit}", status=2).stderr
