"""diff --drift and --align, on captures by an analyser whose clock and start are its own."""

import math
import random
from pathlib import Path

import pytest

from damage import Dump, captured, write_dump
from saved_files import refusal
from support import camsim, read_vcd, run
from waveforms import diff, write_vcd

LINE = 63_560  # Ticks are nanoseconds.
OPTIONS = "--drift", "100ppm", "--tolerance", "10ns"


def raster(lines=300):
    """Each line has a sync pulse, and a burst whose period is far less than the drift comes to."""
    pins = {"HD": [(0, "1")], "RG": [(0, "0")]}
    for start in range(1000, lines * LINE, LINE):
        pins["HD"] += [(start, "0"), (start + 6356, "1")]
        for pixel in range(start + 9000, start + 9280, 70):
            pins["RG"] += [(pixel, "1"), (pixel + 30, "0")]
    return Dump(pins, lines * LINE)


def compare(a, b, *options, status=0):
    write_dump("a.vcd", a)
    write_dump("b.vcd", b)
    return diff("a.vcd", "b.vcd", *OPTIONS, *options, status=status)


def text(*options, status=0):
    return camsim("diff", "a.vcd", "b.vcd", *OPTIONS, *options, status=status).stdout


@pytest.mark.parametrize("ppm, delay, options", [
    (50, 0, ""), (-100, 0, ""), (0, 0, ""), (73.5, 123_457, "--align HD"),
    (-80, 0, "--from 10ms --to 15ms"), (60, 5003, "--align RG:rise --from 20us --to 15ms")])
def test_a_drift_is_found_and_allowed_for(ppm, delay, options):
    drift = compare(raster(), captured(raster(), ppm, 10, delay), *options.split())["drift"]
    assert abs(drift["ppm"] - ppm) <= drift["uncertainty_ppm"] < 2
    assert drift["steady"] and not drift["past_bound"] and drift["bound_ppm"] == 100


def test_the_drift_is_reported():
    compare(raster(), captured(raster(), -50))
    assert text().startswith("the clock of b.vcd runs 50.0 ppm slow, which is allowed for\nno diff")
    assert diff("a.vcd", "b.vcd", status=1)["drift"] is None
    camsim("diff", "a.vcd", "b.vcd", "--drift", "0.01 %")


def test_bursts_that_are_seconds_apart():
    times = [second * 3_000_000_000 + 50 * n for second in (1, 2, 5) for n in range(400)]
    dump = Dump({"SCK": [(0, "0")] + [(time, "10"[n % 2]) for n, time in enumerate(times)]},
                16_000_000_000)
    assert compare(dump, captured(dump, 87, 10))["drift"]["ppm"] == pytest.approx(87, abs=0.01)


@pytest.mark.parametrize("ppm", [26, 51, -26])
def test_a_short_capture_of_edges_that_keep_step_with_the_samples(ppm):
    dump = Dump({"P": [(1000 * n, "01"[n % 2]) for n in range(400)]}, 400_000)
    compare(dump, captured(dump, ppm, 10))


def test_jitter():
    shake = random.Random(1)
    capture = captured(raster(), 30, 1, 777, lambda time: shake.uniform(-8, 8))
    assert compare(raster(), capture, "--align", "HD")["drift"]["ppm"] == pytest.approx(30, abs=0.2)


@pytest.mark.parametrize("line, step", [(3, 70), (150, 70), (150, -25), (295, 70), (100, 5000)])
def test_a_line_that_is_longer_is_found_where_it_is(line, step):
    moment = line * LINE
    capture = captured(raster(), 50, 10, wander=lambda time: step * (time > moment))
    verdict = compare(raster(), capture, status=1)
    assert verdict["differences"][0]["first"] == pytest.approx((moment + 1000) * 1e-9, abs=1e-7)
    assert verdict["drift"]["ppm"] == pytest.approx(50, abs=1)
    # A step of RG's period leaves most of RG's edges where others were.
    assert step == 70 or not verdict["drift"]["steady"]


def test_a_clock_that_wanders():
    capture = captured(raster(), 50, 10, wander=lambda time: 60 * math.sin(time / 3e6))
    assert not compare(raster(), capture, status=1)["drift"]["steady"]


@pytest.mark.parametrize("ppm", [104, -250, 1100])
def test_a_drift_past_the_bound(ppm):
    verdict = compare(raster(), captured(raster(), ppm, 10), status=1)
    assert verdict["drift"]["past_bound"] and verdict["differences"] == []
    assert verdict["drift"]["ppm"] == pytest.approx(ppm, abs=1)
    assert "past the bound of 100 ppm" in text("--svg", "d.svg", status=1)


def test_a_drift_that_cannot_be_found():
    assert compare(raster(), captured(raster(), 20_000, 10), status=1)["drift"]["ppm"] is None
    assert text(status=1).startswith("no drift is found in b.vcd")
    quiet = Dump({"P": [(0, "0"), (1_000_000, "1")]}, 2_000_000)
    assert compare(quiet, captured(quiet, 50), status=1)["drift"]["ppm"] is None
    assert compare(quiet, quiet)["drift"]["ppm"] is None


def test_a_delay_is_no_drift():
    compare(raster(), captured(raster(), 50, delay=15), status=1)


@pytest.mark.parametrize("bound", ["100", "ppm", "0ppm", "-5ppm", "20%", "fastppm"])
def test_a_bound_that_is_none(bound):
    assert "--drift: " in refusal("diff", "a.vcd", "b.vcd", f"--drift={bound}")


def test_drift_needs_files():
    write_dump("a.vcd", raster(2))
    assert "twice; give a file" in run(
        "bash", "-c", "camsim diff a.vcd <(cat a.vcd) --drift 1ppm", status=2).stderr


def trace(name, pins, start, fields):
    camsim("trace", "cxd1261", "--pins", pins, "--from", f"{start}lines",
           "--for", f"{fields}fields", "-o", name)


@pytest.mark.parametrize("pins, fields", [
    ("HD,VD,SYNC,XV1,XSG1,FLD", (3, 4)), ("VD,SYNC", (1, 3)), ("HD,VD", (3, 1)),
    ("VD,XSG1", (3, 3)), ("VD,FLD", (3, 3))])
def test_align_finds_the_same_field(pins, fields):
    trace("a.vcd", pins, 100, fields[0])
    trace("b.vcd", pins, 400, fields[1])
    done = camsim("diff", "a.vcd", "b.vcd", "--align", "VD", "--strict")
    longer = "b.vcd" if fields[1] > fields[0] else "a.vcd"
    assert f"{longer} begins in the other field" in done.stderr


def test_the_other_field_under_drift_and_with_a_fault():
    trace("a.vcd", "HD,VD,XSG1", 100, 4)
    trace("t.vcd", "HD,VD,XSG1", 400, 3)
    pins = {name: [(time - changes[0][0], str(level)) for time, level in changes]
            for name, changes in read_vcd("t.vcd").items()}
    dump = Dump(pins, max(changes[-1][0] for changes in pins.values()))
    write_dump("b.vcd", captured(dump, 50, 10))
    camsim("diff", "a.vcd", "b.vcd", "--align", "VD", *OPTIONS)
    del pins["XSG1"][1:3]
    write_dump("b.vcd", captured(dump, 50, 10))
    (fault,) = diff("a.vcd", "b.vcd", "--align", "VD", *OPTIONS, status=1)["differences"]
    assert fault["count"] == 1 and "XSG1 lacks a low pulse" in fault["findings"][0]


def test_a_fault_in_the_first_field_is_not_taken_for_the_other_field():
    def frames(count, first_delay=0):
        pins = {"VD": [(0, "1")], "P": [(0, "0")]}
        for start in range(100, 1000 * count, 1000):
            pins["VD"] += [(start, "0"), (start + 50, "1")]
            pulse = start + 200 + first_delay * (start == 100)
            pins["P"] += [(pulse, "1"), (pulse + 20, "0")]
        return Dump(pins, 1000 * count)

    write_dump("b.vcd", frames(4, 300))
    for count in 1, 4:
        write_dump("a.vcd", frames(count))
        for files in ("a.vcd", "b.vcd"), ("b.vcd", "a.vcd"):
            assert diff(*files, "--align", "VD", status=1)["aligned_at"] == [1e-7, 1e-7]


def test_a_pipe_in_the_other_field_differs_in_levels_that_it_has():
    trace("a.vcd", "HD,VD,FLD,XSG1", 100, 2)
    trace("b.vcd", "HD,VD,FLD,XSG1", 400, 2)
    done = camsim("diff", "a.vcd", "-", "--align", "VD", input=Path("b.vcd").read_text(), status=1)
    assert "different fields" in done.stderr and "wrongly x" not in done.stdout


@pytest.mark.parametrize("late", ["#1000090 0a", "#1000090 0a #1000190 1a"])
def test_a_late_edge_or_pulse_is_no_drift(late):
    for name, rest in ("a.vcd", late.replace("90 ", "00 ")), ("b.vcd", late):
        write_vcd(name, ["p"], f"#0 0a #100 1a #200 0a #300 1a {rest} #1000300")
    assert "p falls 90 ns late" in text(status=1)


def test_a_capture_too_short_for_a_drift_gets_no_figure():
    write_vcd("a.vcd", ["p"], "#0 0a #100 1a #120 0a #150 1a #200 0a #300")
    write_vcd("b.vcd", ["p"], "#0 0a #100 1a #121 0a #149 1a #200 0a #300")
    assert text().startswith("b.vcd is too short to measure a drift; up to 100 ppm is allowed for")


def test_a_capture_that_the_aligning_edge_has_triggered():
    def transfers(start, last_rise=520):
        times = [start + time for time in (0, 30, 50, 90, 500, last_rise)]
        edges = [(time, "01"[n % 2]) for n, time in enumerate(times)]
        return Dump({"SDA": [(0, "1")] * (start > 0) + edges}, start + 600)

    for a, b in (700, 0), (0, 700):
        assert compare(transfers(a), transfers(b), "--align", "SDA")["aligned_at"] == [
            pytest.approx(a * 1e-9), pytest.approx(b * 1e-9)]
    write_dump("a.vcd", transfers(700))
    write_dump("b.vcd", transfers(0, last_rise=560))
    done = camsim("diff", "a.vcd", "b.vcd", "--align", "SDA", status=1)
    assert "SDA rises 40 ns late at 520 ns" in done.stdout
    assert "b.vcd seems to have been triggered by the fall of SDA" in done.stderr
    assert "times count from the fall of SDA: 700 ns in a.vcd, and 0 s in b.vcd" in done.stderr
    assert "SDA never falls up to 600 ns" in refusal("diff", "a.vcd", "b.vcd", "--align", "SDA",
                                                     "--to", "600ns")
