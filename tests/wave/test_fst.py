"""Every form of FST against the VCD that it was made from, or against fst2vcd's."""

import gzip
import itertools
import os
import random
import shutil
import struct
import subprocess
from pathlib import Path

import pytest

import fst_files as fst
from saved_files import refusal
from support import camsim, run
from waveforms import diff, differences, pulses

DUMPS = Path(__file__).parent / "dumps"


def types_in(path):
    return [kind for kind, _ in fst.sections_of(Path(path).read_bytes())]


def assert_equals_fst2vcd(path, **compared):
    run("fst2vcd", path, "-o", "peer.vcd")
    assert compared.items() <= diff("peer.vcd", path, "--strict")["compared"].items()


def write_design(moments):
    """Every kind of value. `twin` changes with `clk`, and `bus` repeats itself from far back."""
    draw = random.Random(1)
    words = [f"{draw.getrandbits(70):b}" for _ in range(1000)]
    lines = ["$timescale 10ps $end", "$timezero 7 $end", "$comment a remark $end",
             "$scope module  $end", "$scope module top $end", "$var wire 1 c clk $end",
             "$var wire 1 d twin $end", "$var wire 1 c alias $end", "$var wire 1 q still $end",
             "$var wire 1 n nine $end", "$var wire 70 w bus [69:0] $end",
             "$var wire 3 m mixed [0:2] $end", "$var real 64 r level $end",
             "$var string 0 s state $end", "$var event 1 e tick $end",
             "$upscope $end", "$upscope $end", "$enddefinitions $end"]
    for n in range(moments):
        lines += [f"#{5 + 3 * n}", f"{n % 2}c", f"{n % 2}d", draw.choice("01xzhuwl-") + "n",
                  f"b{words[n % 1000]} w", f"b{''.join(draw.choices('01xz', k=3))} m"]
        if n % 7 == 0:
            lines += [f"r{draw.random()} r", rf"sa\040\x41\t\\{n} s", "1e"]
    Path("a.vcd").write_text("\n".join(lines) + f"\n#{9 + 3 * moments}\n")


# FastLZ turns to its second level from 64 KiB.
@pytest.mark.parametrize("moments", [300, 8000])
@pytest.mark.parametrize("options, types", [
    ("-4", [0, 8, 3, 6]), ("-F", [0, 8, 3, 4]), ("-Z", [0, 8, 3, 4]), ("-4 -c", [254]),
    ("-Z -c", [254])])
def test_each_packing(options, types, moments):
    write_design(moments)
    run("vcd2fst", *options.split(), "a.vcd", "a.fst")
    assert types_in("a.fst") == types
    assert diff("a.vcd", "a.fst", "--strict")["compared"] == {"pins": 77, "values": 2, "events": 1}
    assert_equals_fst2vcd("a.fst", pins=77)
    assert pulses("a.fst", "--pins", "twin") == {"twin": (moments // 2, "high", 0.03)}


def test_verilators_fst():
    run("verilator", "--binary", "--trace-fst", "--timing", "-CFLAGS", "-O0", "-MAKEFLAGS",
        "OPT_FAST= OPT_GLOBAL= VM_PARALLEL_BUILDS=0", DUMPS / "pulser.v")
    run("obj_dir/Vpulser")
    os.rename("dump.vcd", "a.fst")
    assert_equals_fst2vcd("a.fst", values=1)


def test_moments_that_merge_are_counted():
    Path("a.vcd").write_text("$timescale 1fs $end\n$var wire 1 ! a $end\n$enddefinitions $end\n"
                             "#0\n0!\n#1000\n1!\n#1001\n0!\n#9000\n")
    run("vcd2fst", "a.vcd", "a.fst")
    assert "moments less than 1 ps apart" in camsim("measure", "a.fst").stderr


def test_names_that_are_packed_twice():
    names = "".join(f"$var wire 1 ! {'n' * 400}{n} $end\n" for n in range(11000))
    Path("a.vcd").write_text(f"$timescale 1ns $end\n{names}$var wire 1 ? last $end\n"
                             "$enddefinitions $end\n#0\n0?\n#3\n1?\n#5\n0?\n#90\n")
    run("vcd2fst", "a.vcd", "a.fst")
    assert fst.NAMES_LZ4_TWICE in types_in("a.fst")
    assert pulses("a.fst", "--pins", "last") == {"last": (1, "high", 2)}


def test_the_ports_of_an_extended_vcd():
    text = ("$timescale 1ns $end\n$var port 1 <0 p $end\n$var port [1:0] <1 q $end\n"
            "$enddefinitions $end\n#0\npD 6 0 <0\npDU 60 06 <1\n#4\npU 0 6 <0\n#9\n")
    Path("a.vcd").write_text(text)
    Path("b.vcd").write_text(text.replace("pU 0 6", "pU 0 5"))
    run("vcd2fst", "a.vcd", "a.fst")
    assert diff("a.vcd", "a.fst", "--strict")["compared"]["values"] == 2
    assert differences("b.vcd", "a.fst") == {"p": 4}


@pytest.mark.parametrize("kind, order, exponent", [
    (fst.BLOCK, "<", -9), (fst.ALIASES, "<", 0), (fst.ALIASES, ">", -12)])
def test_older_blocks_and_either_byte_order(kind, order, exponent):
    def real(value):
        return struct.pack(order + "d", value)

    clock = fst.packed_chain(bytes([0 << 2 | 2, 1 << 2, 1 << 2 | 2]))
    twin = 1 if kind == fst.ALIASES else clock
    chains = [clock, None, twin, b"\0\3" + real(-2.5e-7)]
    blocks = [fst.block(kind, [3, 5, 9], chains, b"0z10" + real(0.25), begin=1),
              fst.block(kind, [9, 20], [b"\0\4", b"\0\2\x80", None, b"\0\3" + real(7)])]
    variables = [(fst.WIRE, "a", 1), (fst.WIRE, "b", 2), (fst.WIRE, "c", 1), (fst.REAL, "r", 8)]
    Path("a.fst").write_bytes(fst.whole_file(variables, blocks, 20, order, exponent, time_zero=-4))
    assert_equals_fst2vcd("a.fst", pins=4, values=1)
    assert "r-2.5e-07" in Path("peer.vcd").read_text()


@pytest.fixture
def flushed():
    """Icarus's whole.fst and whole.vcd, and unfinished.fst as it stood while Icarus ran."""
    run("iverilog", "-o", "flushed", DUMPS / "flushed.v")
    run("vvp", "flushed", "-vcd", input="")
    os.rename("dump.vcd", "whole.vcd")
    with subprocess.Popen(["vvp", "flushed", "-fst"], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as icarus:
        assert b"waiting\n" in icarus.stdout
        shutil.copy("dump.vcd", "unfinished.fst")
        shutil.copy("dump.vcd.hier", "unfinished.fst.hier")
        icarus.communicate()
    os.rename("dump.vcd", "whole.fst")


def test_several_blocks_and_a_blackout(flushed):
    assert types_in("whole.fst")[:-1] == [0, 8, 8, 8, fst.GEOMETRY, fst.BLACKOUT]
    assert_equals_fst2vcd("whole.fst", pins=13, values=1, events=1)
    camsim("diff", "whole.vcd", "whole.fst", "--pins", "clk,count", "--strict")
    content = Path("whole.fst").read_bytes()
    packed = gzip.compress(content)
    Path("wrapped.fst").write_bytes(
        fst.section(fst.WRAPPER, struct.pack(">Q", len(content)) + packed))
    camsim("diff", "peer.vcd", "wrapped.fst", "--strict")


def test_an_unfinished_file_is_read_and_says_so(flushed):
    run("fst2vcd", "unfinished.fst", "-o", "peer.vcd")
    assert "had not finished writing" in camsim("diff", "peer.vcd", "unfinished.fst").stdout
    camsim("diff", "peer.vcd", "unfinished.fst", "--strict", status=1)
    assert "had not finished writing" in camsim("measure", "unfinished.fst").stderr
    assert "had not finished writing" in camsim(
        "trace", "cxd1261", "--stimulus", "unfinished.fst", "--map", "TRIG=clk", "--for", "1us",
        "-o", "out.vcd").stderr
    os.remove("unfinished.fst.hier")
    assert "there is no unfinished.fst.hier" in refusal("measure", "unfinished.fst")


def test_integers_that_differ_in_ghdl_never_pass_for_equal():
    """GHDL 2 keeps only an integer's lowest bit, which is the same in both designs."""
    for step in 1, 3:
        Path("counter.vhdl").write_text(f"""entity counter is end;
            architecture a of counter is signal n : integer := 0;
            begin n <= n + {step} after 10 ns; end;""")
        run("ghdl", "-a", "counter.vhdl")
        run("ghdl", "--elab-run", "counter", "--stop-time=100ns", f"--fst={step}.fst")
    camsim("diff", "1.fst", "3.fst", "--strict", status=1)


def test_a_lost_or_misplaced_section_is_refused(flushed):
    parts = [part for _, part in fst.sections_of(Path("whole.fst").read_bytes())]
    for kept, cause in [
            *((parts[:n], "truncated") for n in range(1, len(parts))),
            *((parts[:n] + parts[n + 1:], "it has 2 of its 3 blocks") for n in (1, 2, 3)),
            ([parts[0], parts[2], parts[1], *parts[3:]], "time goes backwards")]:
        Path("a.fst").write_bytes(b"".join(kept))
        error = refusal("measure", "a.fst")
        assert "a.fst: " in error and cause in error


def with_chains(*chains):
    variables = [(fst.WIRE, f"w{n}", 1) for n in range(len(chains))]
    return fst.whole_file(variables, [fst.block(fst.ALIASES, [0, 1], list(chains))], 1)


def with_names(size):
    start = b"".join(part for _, part in fst.sections_of(with_chains(b"\0\2"))[:-1])
    return start + fst.section(fst.NAMES_LZ4, struct.pack(">Q", size) + b"\0")


@pytest.mark.parametrize("make, cause", [
    (lambda: b"$date today $end", "not an FST file"),
    (lambda: with_names(1 << 40), "unpacks to more than the limit"),
    (lambda: with_names(1 << 20), "the hierarchy states an impossible size"),
    (lambda: with_chains(fst.varint(1 << 62) + bytes(9)), "states an impossible size"),
    (lambda: with_chains(fst.varint(5 << 30) + bytes(6 << 20)), "more memory than the limit"),
    (lambda: with_chains(fst.packed_chain(bytes(1 << 22)), *itertools.repeat(1, 5000)),
     "changes unpack to more than the limit"),
    (lambda: with_chains(b"\0\x08"), "goes beyond its block"),
    (lambda: with_chains(b"\0\2", 2), "has an alias of nothing"),
    (lambda: with_chains(fst.packed_chain(b"\2\4")[:-1] + b"?"), "does not unpack"),
], ids=range(9))
def test_a_refusal_names_its_cause(make, cause):
    Path("a.fst").write_bytes(make())
    assert cause in refusal("measure", "a.fst", "--all")


def test_only_the_wanted_signals_are_unpacked():
    Path("a.fst").write_bytes(with_chains(b"\0\2\4", fst.varint(5 << 30) + bytes(6 << 20)))
    camsim("measure", "a.fst", "--pins", "w0")
    assert "limit" in refusal("measure", "a.fst", "--pins", "w1")


def test_a_pipe_is_refused():
    os.symlink("/dev/stdin", "a.fst")
    assert "must be a plain file" in refusal("measure", "a.fst", input="")


@pytest.mark.parametrize("options", [[], ["-c"]])
def test_an_fst_in_an_unnamed_pipe_or_in_gzip_is_named(options):
    write_design(9)
    run("vcd2fst", *options, "a.vcd", "a.fst")
    for command in "cat a.fst | camsim measure -", "camsim measure <(cat a.fst)":
        error = run("bash", "-c", command, status=2).stderr
        assert "an FST, .sr or .dsl file cannot come through a pipe" in error
    Path("b.vcd.gz").write_bytes(gzip.compress(Path("a.fst").read_bytes()))
    assert "gunzip it" in refusal("measure", "b.vcd.gz")


def test_a_wrapped_file_is_read_without_room_on_any_disk():
    write_design(300)
    run("vcd2fst", "-c", "a.vcd", "a.fst")
    run("sh", "-c", "ulimit -f 0 && TMPDIR=/nowhere exec camsim diff a.vcd a.fst --strict")
