"""The dumps of other simulators, packed files, and formats that are not read."""

import gzip
import itertools
import os
import random
import struct
import zipfile
from pathlib import Path

import pytest

from saved_files import refusal
from support import camsim, run
from waveforms import CASES, diff, differences, pulses, write_vcd

DUMPS = Path(__file__).parent / "dumps"


def test_ghdl_icarus_and_verilator_agree():
    run("ghdl", "-a", "--std=08", DUMPS / "pulser.vhdl")
    for form in "vcd", "fst", "wave":  # GHDL 5 crashes if it is to write all three at once.
        run("ghdl", "--elab-run", "--std=08", "pulser_bench", "--stop-time=202ns",
            f"--{form}=ghdl.{form}")
    run("iverilog", "-o", "pulser", DUMPS / "pulser.v")
    for form in "vcd", "fst":
        run("vvp", "pulser", f"-{form}")
        os.rename("dump.vcd", f"icarus-{form}.vcd")
    run("verilator", "--binary", "--trace", "--timing", "-CFLAGS", "-O0", "-MAKEFLAGS",
        "OPT_FAST= OPT_GLOBAL= VM_PARALLEL_BUILDS=0", DUMPS / "pulser.v")
    run("obj_dir/Vpulser")

    dumps = ["ghdl.vcd", "ghdl.fst", "icarus-vcd.vcd", "icarus-fst.vcd", "dump.vcd"]
    # GHDL 2 declares a real in its FST, and never writes it.
    writes_real = "\nr0.25 " in run("fst2vcd", "ghdl.fst").stdout
    for a, b in itertools.permutations(dumps, 2):
        lacks_real = "ghdl.fst" in (a, b) and not writes_real
        verdict = diff(a, b)
        assert verdict["compared"]["pins"] >= 7 and verdict["compared"]["values"] == 1 - lacks_real
        assert [gap["names"] for gap in verdict["not_compared"]] == [["level"]] * lacks_real
    swapped = differences("ghdl.vcd", "dump.vcd", "--map", "fast=slow,slow=fast", "--pins", "q")
    assert swapped == {"pulser_bench.fast.q": 15, "pulser_bench.slow.q": 15}
    assert "GHW; run the simulation with --fst" in refusal("measure", "ghdl.wave")


@pytest.mark.parametrize("name, pin, width", [
    ("open-dumpvars.vcd", "a", 10), ("zero-width.vcd", "a", 10), ("zero-width.fst", "a", 10),
    ("fractional-time.vcd", "a", 3), ("prefixed-vector.vcd", "a[0]", 3),
    ("spaced-scalar.vcd", "a", 3)])
def test_what_gtkwave_reads(name, pin, width):
    assert pulses(CASES / name) == {pin: (1, "high", width)}
    camsim("diff", CASES / name, CASES / name, "--strict")


PULSE = "#0\n0!\n#10\n1!\n#20\n0!\n#90\n"
VAR = "$var wire 1 ! a $end\n"
END = "$enddefinitions $end\n"


@pytest.mark.parametrize("text, width", [
    (VAR + PULSE, 10),
    (VAR + "$dumpvars\n$end\n" + PULSE, 10),
    ("Simulator 9.1, all rights reserved\n" + VAR + END + PULSE, 10),
    ("$timescale 2.5ns $end\n" + VAR + END + PULSE, 25),
    ("$timescale 0ns $end\n" + VAR + END + PULSE, 10),
    ("$timescale 100000 as $end\n" + VAR + END + PULSE, 0.001),
    ("$attrbegin misc 03 a.vhdl 1 $end\n" + VAR + END + "$attrend $end\n" + PULSE, 10),
    (VAR + "$var wire 8 ! alias $end\n" + END + PULSE + "$vcdclose #90 $end\n", 10),
    ("$var wire 1 $end a $end\n" + END + PULSE.replace("!", "$end"), 10),
    (VAR + END + PULSE.replace("1!", "b0001 !"), 10),
    (f"$scope module {'m' * 3000} $end\n" + VAR + f"$var wire 1 ? {'n' * 3000} $end\n"
     + END + PULSE, 10),
], ids=range(11))
def test_liberties(text, width):
    Path("a.vcd").write_text(text)
    assert pulses("a.vcd") == {"a": (1, "high", width)}


@pytest.mark.parametrize("body, timescale, why", [
    ("#0 0a #3.5 1a #9", "1ns", "fractions of a tick"),
    ("#0 0a #1000 1a #1001 0a #9000", "1fs", "moments less than 1 ps apart"),
    ("#0 0a #3 b10 a #9", "1ns", "more bits than it was declared with"),
    ("#0 0a #3 sidle a #9", "1ns", "text or reals in place of bits"),
])
def test_what_is_read_with_a_loss_is_counted(body, timescale, why):
    write_vcd("a.vcd", ["q"], body, timescale)
    assert why in camsim("diff", "a.vcd", "a.vcd", "--strict", status=1).stdout
    assert why in camsim("measure", "a.vcd").stderr


def test_gzip():
    camsim("trace", "cxd1261", "--for", "2fields", "-o", "a.vcd")
    run("gzip", "--keep", "a.vcd")
    camsim("diff", "a.vcd", "a.vcd.gz", "--strict")
    run("sh", "-c", "camsim diff a.vcd - <a.vcd.gz && cat a.vcd.gz | camsim diff a.vcd -")
    whole = Path("a.vcd.gz").read_bytes()
    for size in len(whole) // 2, len(whole) - 1:
        Path("b.vcd.gz").write_bytes(whole[:size])
        assert "truncated" in refusal("measure", "b.vcd.gz")
    Path("b.vcd.gz").write_bytes(whole[:-6] + b"\0\0" + whole[-4:])
    assert "damaged" in refusal("measure", "b.vcd.gz")
    Path("c.csv.gz").write_bytes(gzip.compress((CASES / "signaltap.csv").read_bytes()))
    assert pulses("c.csv.gz") == {"sync": (1, "high", 10)}


def test_a_gzip_bomb():
    Path("a.vcd.gz").write_bytes(gzip.compress(b" " * (1 << 24)) * 64)
    assert "unpacks to more than the limit" in refusal("measure", "a.vcd.gz")


def test_an_fst_bomb():
    # A block of type 254 wraps a whole file in gzip.
    packed = gzip.compress(bytes(1 << 24)) * 64
    Path("a.fst").write_bytes(struct.pack(">BQQ", 254, len(packed) + 16, 1 << 30) + packed)
    assert "unpacks to more than the limit" in refusal("measure", "a.fst")


def test_a_sigrok_session_equals_sigroks_own_vcd():
    # More than one chunk, and more than one byte a sample.
    run("sigrok-cli", "-d", "demo:logic_channels=12:analog_channels=0", "--config",
        "samplerate=24m", "--samples", "20000", "-o", "a.sr")
    Path("a.vcd").write_text(run("sigrok-cli", "-i", "a.sr", "-O", "vcd").stdout)
    assert diff("a.vcd", "a.sr", "--strict", "--tolerance", "100ps")["compared"]["pins"] == 12
    whole = Path("a.sr").read_bytes()
    Path("b.sr").write_bytes(whole[:-30])
    assert "truncated" in refusal("measure", "b.sr")


def session(keys, **entries):
    with zipfile.ZipFile("a.sr", "w") as archive:
        archive.writestr("metadata", "[device 1]\ncapturefile=logic\nunitsize=1\n" + keys)
        for name, data in entries.items():
            archive.writestr(name.replace("_", "-"), data)


def test_a_sessions_chunks_rate_and_analogue_channels():
    session("probe2=P\nanalog9=A\n", logic_1=b"\0\2", logic_2=b"\2\0\0\0",
            analog_1_9_1=struct.pack("<6f", 0, 0, 3, 0, 0, 0))
    assert "--rate" in refusal("measure", "a.sr")
    assert "A (an analogue channel, which needs --threshold)" in camsim(
        "measure", "a.sr", "--rate", "1MHz").stderr
    assert pulses("a.sr", "--rate", "1MHz", "--threshold", "1.5V") == {
        "P": (1, "high", 2000), "A": (1, "high", 1000)}
    Path("a.sr").write_bytes(Path("a.sr").read_bytes().replace(b"logic-1\0\2", b"logic-1\2\2"))
    assert "damaged" in refusal("measure", "a.sr", "--rate", "1MHz")


def dsview_session(channels, samples, block=1 << 21, lost=None):
    """`channels` is {index: (name, levels)}. Each block of levels is one little-endian number."""
    starts = range(0, samples, block)
    with zipfile.ZipFile("a.dsl", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("header", "[version]\nversion = 3\n[header]\ndevice mode = 0\n"
                         f"total samples = {samples}\ntotal probes = {len(channels)}\n"
                         f"total blocks = {len(starts)}\nsamplerate = 25 MHz\n"
                         + "".join(f"probe{n} = {name}\n" for n, (name, _) in channels.items()))
        for (index, (_, levels)), start in itertools.product(channels.items(), starts):
            part, entry = levels[start:start + block], f"L-{index}/{start // block}"
            if entry != lost:
                archive.writestr(entry, int(part[::-1], 2).to_bytes(-(-len(part) // 8), "little"))


def test_a_dsview_session_equals_the_same_levels_in_a_vcd():
    draw = random.Random(3)
    scl, sda = ("".join(draw.choice("01") * draw.randint(1, 30) for _ in range(2000))[:9001]
                for _ in range(2))
    channels = {0: ("SCL", scl), 11: ("SDA", sda)}
    dsview_session(channels, 9001, block=3000)
    write_vcd("a.vcd", ["SCL", "SDA"], "".join(
        f"#{40 * n} {a}a {b}b\n" for n, (a, b) in enumerate(zip(scl, sda))) + f"#{40 * 9001}")
    assert diff("a.vcd", "a.dsl", "--strict", "--tolerance", "0")["compared"]["pins"] == 2

    for lost, cause in ("L-11/3", "'SDA' are truncated"), ("L-11/0", "damaged"):
        dsview_session(channels, 9001, block=3000, lost=lost)
        assert cause in refusal("measure", "a.dsl")
    dsview_session({}, 8)
    assert "File > Export... and CSV" in refusal("measure", "a.dsl")


def captures_at_1_mhz():
    """Each has a pin P with a pulse of two samples."""
    levels = [0, 0, 1, 1, 0, 0]
    session("samplerate=1 MHz\nprobe1=P\n", logic=bytes(levels))
    Path("rows.csv").write_text("; Samplerate: 1 MHz\nP\n" + "".join(f"{n}\n" for n in levels))
    Path("stamps.csv").write_text("; Samplerate: 1 MHz\nTime,P\n" + "".join(
        f"{n},{level}\n" for n, level in enumerate(levels)))
    Path("numbers.csv").write_text("X,P,Start,Increment,\nSequence,,0,1e-06\n" + "".join(
        f"{n},{level},\n" for n, level in enumerate(levels)))
    return "a.sr", "rows.csv", "stamps.csv", "numbers.csv"


def test_a_given_rate_overrules_the_files_own():
    for name in captures_at_1_mhz():
        assert pulses(name) == {"P": (1, "high", 2000)}
        assert pulses(name, "--rate", "4MHz") == {"P": (1, "high", 500)}
        assert f"{name} states 1 MHz, but is read at the 4 MHz of --rate" in camsim(
            "measure", name, "--rate", "4MHz").stderr
        assert camsim("measure", name, "--rate", "1000kHz").stderr == ""
    dsview_session({0: ("P", "00110000")}, 8)
    assert pulses("a.dsl", "--rate", "4MHz") == {"P": (1, "high", 500)}


def test_of_two_files_the_rate_is_for_the_one_that_has_none():
    captures_at_1_mhz()
    Path("fast.csv").write_text("P\n" + "0\n" * 4 + "1\n" * 4 + "0\n" * 4)
    for files in itertools.permutations(["a.sr", "fast.csv"]):
        done = camsim("diff", *files, "--rate", "2MHz", "--tolerance", "0", "--strict")
        assert "a.sr keeps its own 1 MHz" in done.stderr


def test_an_idle_rate_or_threshold_is_pointed_out():
    write_vcd("a.vcd", ["TRIG"], "#0 0a #9")
    Path("a.csv").write_text("Time [ns],TRIG\n0,0\n9,0\n")
    for command in ["measure", "a.vcd"], ["measure", "a.csv"], ["diff", "a.vcd", "a.csv"]:
        assert "own times" in camsim(*command, "--rate", "1MHz").stderr
        assert "--threshold is for analogue" in camsim(*command, "--threshold", "1V").stderr
    assert "own times" in refusal("check", "a.vcd", "--against", "eia", "--rate", "1MHz")
    assert "own times" in camsim("trace", "cxd1261", "--stimulus", "a.vcd", "--rate", "1MHz",
                                 "--for", "1us", "-o", "out.vcd").stderr


@pytest.mark.parametrize("extension, words", [
    ("ghw", "GHW; run"), ("wlf", "WLF; convert it with 'wlf2vcd"),
    ("fsdb", "FSDB; convert it with 'fsdb2vcd"), ("sal", ".sal; export"),
    ("psdata", ".psdata; save it")])
def test_a_foreign_format_is_named(extension, words):
    Path(f"a.{extension}").write_bytes(b"PK\3\4" if extension == "sal" else b"\1\0\2")
    assert words in refusal("measure", f"a.{extension}")
