"""A file at each limit that the manual states is read, and one just beyond it is refused."""

import zipfile
from pathlib import Path

import pytest

from saved_files import refusal
from support import camsim, run

LONGEST_SECONDS = 2 ** 62 // 10 ** 12
VAR = "$var wire 1 ! a $end\n"


def vcd(head="", body="#9\n"):
    return f"{head}{VAR}$enddefinitions $end\n#0\n0!\n{body}"


def long_vcd(seconds):
    return vcd("$timescale 1s $end\n", f"#{seconds}\n")


LIMITS = {
    "length.vcd": (LONGEST_SECONDS, long_vcd, "more than 53 days"),
    "length.csv": (LONGEST_SECONDS, lambda n: f"Time [s],a\n0,0\n{n},1\n", "more than 53 days"),
    "length.pulses": (LONGEST_SECONDS,
                      lambda n: f"camsim-pulses 1\nclock 1\nlength {n}\na starts low\nend\n",
                      "more than 53 days"),
    "ticks.vcd": (2 ** 64 // 1000 - 2, lambda n: vcd("$timescale 1fs $end\n", f"#{n}999\n"),
                  "ticks that can be counted"),
    "word.vcd": (1 << 17, lambda n: vcd(f"$comment {'w' * n} $end\n"), "longer than 131072"),
    "late-word.vcd": (1 << 17, lambda n: vcd(f"{' ' * ((1 << 17) - 9)}$comment {'w' * n} $end\n"),
                      "longer than 131072"),
    "scope.vcd": (1 << 14, lambda n: vcd(f"$scope module {'s' * (n - 1)} $end\n"),
                  "limit of 16384 bytes"),
    "vector.vcd": (1 << 16, lambda n: vcd(f"$var wire {n} v v $end\n"), "65536"),
    "line.csv": (1 << 20, lambda n: f"Time,a\r\n{'#' * n}\r\n0,0\r\n1,1\r\n",
                 "line.csv:2: a line is longer than 1048576"),
    "columns.csv": (1 << 14, lambda n: f"Time,a{',b' * (n - 2)}\n0{',0' * (n - 1)}\n",
                    "more than 16384 columns"),
    "preamble.csv": (1024, lambda n: "Setting,on\n" * n + "Time,a\n0,0\n1,1\n",
                     "preamble.csv:1026: the preamble is longer than 1024 lines"),
}


@pytest.mark.parametrize("name", LIMITS)
def test_a_text_file(name):
    limit, make, cause = LIMITS[name]
    Path(name).write_text(make(limit))
    camsim("measure", name, "--pins", "a")
    Path(name).write_text(make(limit + 1))
    assert cause in refusal("measure", name, "--pins", "a")


def test_the_length_of_an_fst():
    for seconds, status in (LONGEST_SECONDS, 0), (LONGEST_SECONDS + 1, 2):
        Path("a.vcd").write_text(long_vcd(seconds))
        run("vcd2fst", "a.vcd", "a.fst")
        error = camsim("measure", "a.fst", status=status).stderr
    assert "more than 53 days" in error


def test_the_length_of_a_session():
    for samples, status in (LONGEST_SECONDS // 1000, 0), (LONGEST_SECONDS // 1000 + 1, 2):
        with zipfile.ZipFile("a.sr", "w") as archive:
            archive.writestr("metadata", "[device 1]\ncapturefile=l\nunitsize=1\nprobe1=a\n")
            archive.writestr("l", bytes(samples))
        error = camsim("measure", "a.sr", "--rate", "0.001Hz", status=status).stderr
    assert "a.sr: the time is more than 53 days" in error
