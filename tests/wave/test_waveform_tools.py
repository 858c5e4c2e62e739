"""diff, measure, FST and SVG, with files from other programs."""

import json
import os
import re
import xml.etree.ElementTree as xml
from pathlib import Path

import pytest

from support import camsim, edges, read_vcd, run

DUMPS = Path(__file__).parent / "dumps"


def trace(name, *options, length="2fields"):
    camsim("trace", "cxd1261", "--for", length, *options, "-o", name)


def assert_is_the_counter(path, floats):
    Path("expected.vcd").write_text(
        "$timescale 100 ns $end $var wire 1 h HD $end $var wire 1 c count2 $end "
        "$var wire 1 f floating $end $enddefinitions $end\n"
        + "".join(f"#{n} {int(n % 4 != 0)}h {n >> 2 & 1}c {'z' if floats and n >= 8 else 0}f\n"
                  for n in range(16)))
    done = camsim("diff", "expected.vcd", path, "--tolerance", "0")
    assert "no difference in 3 pins" in done.stdout


@pytest.mark.parametrize("format", ["vcd", "fst"])
def test_icarus(format):
    run("iverilog", "-o", "counter", DUMPS / "counter.v")
    run("vvp", "counter", f"-{format}")
    os.rename("dump.vcd", f"icarus.{format}")
    assert_is_the_counter(f"icarus.{format}", floats=True)


def test_verilator():
    run("verilator", "--binary", "--trace", "--timing", "-Wno-fatal", "-CFLAGS", "-O0",
        "-MAKEFLAGS", "OPT_FAST= OPT_GLOBAL=", DUMPS / "counter.v")
    run("obj_dir/Vcounter")
    assert_is_the_counter("dump.vcd", floats=False)


def test_systemc():
    run("g++", "-std=c++17", DUMPS / "counter.cpp", "-lsystemc", "-o", "counter")
    run("./counter")
    assert_is_the_counter("dump.vcd", floats=True)


@pytest.mark.parametrize("output", ["vcd", "csv", "csv:label=channel:time=true", "csv:label=off"])
def test_sigrok(output):
    trace("ours.vcd", "--pins", "HD,SYNC,XV1", length="20lines")
    trace("moved.vcd", "--pins", "HD,SYNC,XV1", "--set", "D1=1", length="20lines")
    name = f"sigrok.{output[:3]}"
    Path(name).write_text(
        run("sigrok-cli", "-I", "vcd:downsample=20", "-i", "ours.vcd", "-O", output).stdout)
    assert "3 pins" in camsim("diff", "ours.vcd", name).stdout
    camsim("diff", "moved.vcd", name, status=1)


def test_sigrok_csv_with_its_own_time_column():
    Path("demo.csv").write_text(run("sigrok-cli", "-d", "demo", "--samples", "500", "-C", "D0,D1",
                                    "-O", "csv:time=true").stdout)
    Path("demo.vcd").write_text(run("sigrok-cli", "-d", "demo", "--samples", "500", "-C", "D0,D1",
                                    "-O", "vcd").stdout)
    camsim("diff", "demo.vcd", "demo.csv", "--tolerance", "0")


def test_an_fst_of_several_blocks_loses_no_edge():
    for name in "t.fst", "t.pulses":
        trace(name, "--pins", "all", length="8frames")
    content, place, kinds = Path("t.fst").read_bytes(), 0, []
    while place < len(content):
        kinds.append(content[place])
        place += 1 + int.from_bytes(content[place + 1:place + 9], "big")
    assert kinds.count(8) > 1  # The section of value changes.
    camsim("diff", "t.fst", "t.pulses", "--tolerance", "1ns")


def test_fst2vcd_reads_our_fst():
    trace("t.vcd")
    trace("t.fst")
    run("fst2vcd", "t.fst", "-o", "back.vcd")
    assert read_vcd("back.vcd") == read_vcd("t.vcd")


@pytest.mark.parametrize("format", ["vcd", "fst", "pulses"])
def test_truncated_files(format):
    trace(f"t.{format}")
    whole = Path(f"t.{format}").read_bytes()
    for size in range(len(whole) // 2, len(whole) // 2 + 24):
        Path(f"cut.{format}").write_bytes(whole[:size])
        done = run("sh", "-c", f"! camsim diff t.{format} cut.{format} 2>&1")
        assert "truncated" in done.stdout, size


def test_diff_says_what_moved_in_one_line():
    Path("late.yaml").write_text("eia.xsub_rise: 81")
    options = ["--set", "ENB=0", "--set", "ED2=0", "--at", "276 lines:ENB=1"]
    trace("a.vcd", *options)
    trace("b.fst", *options, "--profile", "late.yaml", "--timescale", "10ps")
    count = len(edges(read_vcd("a.vcd")["XSUB"], 1))
    lines = camsim("diff", "a.vcd", "b.fst", "--svg", "d.svg", status=1).stdout.splitlines()
    assert lines[1:] == [f"XSUB rises 1 clock late from field 2, line 14; {count} times"]
    assert "field 2, line 14, clock 80" in lines[0]
    assert {"XSUB (A)", "XSUB (B)", "14"} <= set(xml.parse("d.svg").getroot().itertext())
    camsim("diff", "a.vcd", "b.fst", "--tolerance", "1 clock")
    camsim("diff", "a.vcd", "b.fst", "--tolerance", "60ns", status=1)


def test_diff_maps_and_aligns():
    trace("a.vcd", "--pins", "VD,XSUB", "--from", "100.3 lines")
    trace("b.vcd", "--pins", "VD,XSUB", "--from", "700 lines")
    Path("b.vcd").write_text(
        Path("b.vcd").read_text().replace("VD", "<vsync>").replace("XSUB", "shutter"))
    assert "no pin in common" in camsim("diff", "a.vcd", "b.vcd", status=2).stderr
    mapping = ["--map", "VD=<vsync>", "--map", "XSUB=shutter"]
    camsim("diff", "a.vcd", "b.vcd", *mapping, status=1)
    camsim("diff", "a.vcd", "b.vcd", *mapping, "--align", "VD")
    camsim("diff", "b.vcd", "b.vcd", "--svg", "d.svg")
    assert "<vsync>" in set(xml.parse("d.svg").getroot().itertext())


def test_measure():
    trace("t.vcd", "--set", "D1=1", "--set", "ED2=0", "--from", "20lines", length="3fields")
    result = json.loads(camsim("measure", "t.vcd", "--json").stdout)
    assert result["lines_per_field"] == 312.5
    assert 1 / result["exposure"] == pytest.approx(1004, abs=0.5)
    sync = result["pins"]["SYNC"]
    assert sync["level"] == "low" and sync["period"] == pytest.approx(64e-6)
    assert [sync[key] for key in ("width", "width_min", "width_max", "phase")] == pytest.approx(
        [4.7e-6, 2.35e-6, 27.3e-6, 1.65e-6], abs=4e-8)
    assert re.search(r"HD +\d+ +low +64 us \(1 line\)", camsim("measure", "t.vcd").stdout)


def test_a_chart_has_line_numbers_and_intervals():
    trace("t.svg", "--from", "272lines", "--pins", "XSG1", length="4lines")
    assert {"XSG1", "273", "274", "276", "36 clocks, 2.5143 µs"} <= set(
        xml.parse("t.svg").getroot().itertext())


def test_a_stimulus_file_drives_the_inputs_as_at_does():
    Path("in.vcd").write_text(
        "$timescale 1us $end $scope module tb $end $var wire 3 e ED [2:0] $end "
        "$var wire 1 t trig $end $upscope $end $enddefinitions $end #0 b0 e zt #9000 0t #9100 1t\n")
    trace("a.vcd", "--stimulus", "in.vcd")
    trace("b.vcd", *[f"--set=ED{n}=0" for n in range(3)], "--at=9ms:TRIG=0", "--at=9.1ms:TRIG=1")
    trace("c.vcd", *[f"--set=ED{n}=0" for n in range(3)])
    camsim("diff", "a.vcd", "b.vcd")
    assert "XSUB has an extra low pulse" in camsim("diff", "a.vcd", "c.vcd", status=1).stdout


@pytest.mark.parametrize("option", ["--tolerance 1clocks", "--svg d.svg"])
def test_diff_says_so_when_it_would_read_a_pipe_twice(option):
    camsim("trace", "cxd1261", "--for", "4lines", "-o", "a.vcd")
    run("bash", "-c", "camsim diff <(cat a.vcd) a.vcd")
    done = run("bash", "-c", f"camsim diff <(cat a.vcd) a.vcd {option}", status=2)
    assert "twice; give a file" in done.stderr


@pytest.mark.parametrize("unit, per_microsecond", [("ns", 1000), ("us", 1), ("s", 1e-6)])
def test_a_csvs_stated_unit_wins_over_its_sample_rate(unit, per_microsecond):
    rows = "".join(f"{n * per_microsecond:.6f},{n % 2}\n" for n in range(20))
    Path("a.csv").write_text(f"; Samplerate: 1 MHz\nTime [{unit}],P\n{rows}")
    Path("b.csv").write_text("; Samplerate: 1 MHz\nP\n" + "0\n1\n" * 10)
    camsim("diff", "a.csv", "b.csv")
