"""--pins, --ignore, --from, --to and --json, and how much is printed."""

import json
import re
from pathlib import Path

import pytest

from saved_files import refusal
from support import camsim
from waveforms import CASES, differences, pulses, write_vcd

PATHS = ["core.c0", "core.C0", "core.dbg.c1", "2 core.d [1:0]", "core.dx"]


@pytest.mark.parametrize("options, chosen", [
    ("--pins c0", "c0"), ("--pins c?", "c0 c1"), ("--pins C*", "C0"), ("--pins DX", "dx"),
    ("--pins d", "d[1] d[0]"), ("--pins D1,d[0]", "d[1] d[0]"), ("--pins dbg", "c1"),
    ("--pins core.d*", "c1 d[1] d[0] dx"), ("--pins d* --ignore d[*]", "dx"),
    ("--ignore *0 --ignore dbg.*", "d[1] d[0] dx"),
])
def test_patterns(options, chosen):
    write_vcd("a.vcd", PATHS, "#0 0a 0b 0c b0 d 0e #9")
    write_vcd("b.vcd", PATHS, "#0 0a 0b 0c b0 d 0e #1 1a 1b 1c b11 d 1e #2 0a 0b 0c b0 d 0e #9")
    assert list(pulses("b.vcd", *options.split())) == chosen.split()
    found = differences("a.vcd", "b.vcd", *options.split())
    assert [path.split(".")[-1] for path in found] == chosen.split()


def test_a_choice_of_nothing_is_refused():
    write_vcd("a.vcd", ["clk"], "#0 0a #9")
    for command in ["measure"], ["diff", "a.vcd"], ["check", "--against=eia"]:
        assert "unknown pin 'clok'" in refusal(*command, "a.vcd", "--pins", "clok")
        refusal(*command, "a.vcd", "--ignore", "*")
        assert "ends at 9 ns" in refusal(*command, "a.vcd", "--from", "9ns")
        assert "no time from" in refusal(*command, "a.vcd", "--from", "5ns", "--to", "4ns")


def test_a_window_passes_over_a_reset():
    write_vcd("a.vcd", ["p", "q"], "#0 0a 0b #50 1a #53 0a #60 1b #70 1a #73 0a #99")
    write_vcd("b.vcd", ["p", "q"], "#0 xa #5 1a #9 0a 0b #50 1a #53 0a #60 1b #70 1a #75 0a #99")
    assert differences("a.vcd", "b.vcd", "--from", "6ns") == {"p": 6, "q": 6}
    assert differences("a.vcd", "b.vcd", "--from", "10ns") == {"p": 73}
    window = ["--from", "10ns", "--to", "72ns"]
    assert "2 pins over 62 ns" in camsim("diff", "a.vcd", "b.vcd", *window).stdout
    assert pulses("b.vcd", *window) == {"p": (2, "high", 3)}
    camsim("diff", "a.vcd", "b.vcd", "--from", "10ns", "--align", "p:rise", "--pins", "q")


def test_a_window_in_fields():
    camsim("trace", "cxd1261", "--for", "8fields", "--at", "2.5fields:D1=1", "-o", "a.vcd")
    camsim("check", "a.vcd", "--against", "eia", status=1)
    camsim("check", "a.vcd", "--against", "eia", "--to", "2fields")
    camsim("check", "a.vcd", "--against", "ccir", "--from", "4.1fields")
    rules = json.loads(camsim("check", "a.vcd", "--against", "eia", "--pins", "X*,CBLK", "--ignore",
                              "CBLK", "--json").stdout)["rules"]
    assert rules["phase-order"]["verdict"] == "pass"
    assert rules["sync-width"]["measured"] == "SYNC is left out"


def test_a_large_design_gives_a_screenful():
    write_vcd("a.vcd", ["5000 d"], "#0 b0 a #9")
    write_vcd("b.vcd", ["5000 d"], f"#0 b0 a #1 b{'1' * 4000} a #2 b0 a #9")
    for command, status in (["measure"], 0), (["diff", "a.vcd"], 1):
        text = camsim(*command, "b.vcd", status=status).stdout
        assert text.count("\n") < 30 and "--all" in text and "d[3999]" in text
        assert camsim(*command, "b.vcd", "--all", status=status).stdout.count("\n") > 4000
    assert len(differences("a.vcd", "b.vcd")) == len(pulses("b.vcd")) == 4000


def test_an_inverted_pin_is_pointed_out():
    command = ["check", CASES / "active-high-sync.vcd", "--against", "eia"]
    hint = camsim(*command, status=1).stderr
    assert re.search(r"SYNC looks inverted: .* try --map 'SYNC=!SYNC'", hint)
    assert json.loads(camsim(*command, "--json", status=1).stdout)["looks_inverted"] == ["SYNC"]
    assert camsim(*command, "--map", "SYNC=!SYNC").stderr == ""
    assert pulses(command[1], "--map", "SYNC=!SYNC")["SYNC"][1] == "low"


@pytest.mark.parametrize("pin", ["HD", "VD", "CBLK", "XV1", "XV4", "XSG1", "XSUB"])
def test_each_pin_can_look_inverted(pin):
    camsim("trace", "cxd1261", "--for", "3fields", "--set", "ED2=0", "-o", "a.vcd")
    done = camsim("check", "a.vcd", "--against", "eia", "--map", f"{pin}=!{pin}", "--json",
                  status=0 if pin in ("HD", "VD") else 1)
    assert json.loads(done.stdout)["looks_inverted"] == [pin]


def test_figures_occur_in_the_file_and_show_why_they_fail():
    text = camsim("check", CASES / "just-outside.vcd", "--against", "eia", status=1).stdout
    assert re.search(r"pass +line-period .* 63.52 us\n", text)
    assert re.search(r"FAIL +broad-width +27 us to 27.2 us +27.2002 us,", text)

    # The first equalising pulse that lies in the middle of a line comes 1 us late.
    Path("a.vcd").write_text((CASES / "just-outside.vcd").read_text()
                             .replace("#223320", "#224320").replace("#225640", "#226640"))
    assert re.search(r"FAIL +line-period .* a half line +30.76 us to 32.76 us",
                     camsim("check", "a.vcd", "--against", "eia", status=1).stdout)

    write_vcd("a.vcd", ["p"], "#0 0a #10 1a #13 0a #20 1a #24 0a #30 1a #34 0a #99")
    assert pulses("a.vcd") == {"p": (3, "high", 4)}
    write_vcd("a.vcd", ["p"], "#0 0a #1000001 1a #9000000")
    write_vcd("b.vcd", ["p"], "#0 0a #2000002 1a #9000000")
    assert "rises 1.000001 ms late at 1.000001 ms" in camsim("diff", "a.vcd", "b.vcd",
                                                             status=1).stdout
