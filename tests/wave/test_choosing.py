"""--pins, --ignore, --from, --to and --json, and how much is printed."""

import json
import re
from pathlib import Path

import pytest

from saved_files import refusal
from support import camsim, read_vcd
from waveforms import CASES, differences, pulses, write_vcd

PATHS = ["core.c0", "core.C0", "core.dbg.c1", "2 core.d [1:0]", "core.dx"]


@pytest.mark.parametrize("options, chosen", [
    ("--pins c0", "c0"), ("--pins c?", "c0 c1"), ("--pins C*", "C0"), ("--pins DX", "dx"),
    ("--pins d", "d[1] d[0]"), ("--pins D1,d[0]", "d[1] d[0]"), ("--pins dbg", "c1"),
    ("--pins core.d*", "c1 d[1] d[0] dx"), ("--pins d* --ignore d[*]", "dx"),
    ("--ignore *0 --ignore dbg.*", "d[1] d[0] dx"),
    ("--pins d[1:0]", "d[1] d[0]"), ("--pins D[5..1]", "d[1]"), ("--pins c[1-4]", "c1"),
    ("--pins all --ignore c[!1]", "C0 c1 d[1] d[0] dx"), ("--pins *co*", "c0 C0 c1 d[1] d[0] dx"),
])
def test_patterns(options, chosen):
    write_vcd("a.vcd", PATHS, "#0 0a 0b 0c b0 d 0e #9")
    write_vcd("b.vcd", PATHS, "#0 0a 0b 0c b0 d 0e #1 1a 1b 1c b11 d 1e #2 0a 0b 0c b0 d 0e #9")
    assert list(pulses("b.vcd", *options.split())) == chosen.split()
    found = differences("a.vcd", "b.vcd", *options.split())
    assert [path.split(".")[-1] for path in found] == chosen.split()


@pytest.mark.parametrize("pattern, chosen, is_cut", [
    ("A[0-15]", "A0 A1 A5 A10 A12 A15", False), ("A[10-12]", "A10 A12", False),
    ("A[12-5]", "A5 A10 A12", False), ("A[1-5]", "A1 A5", False), ("A1[0-2]", "A10 A12", False),
    ("A[12:20]", "A12 A15", True), ("*[5-10]", "A5 A10", False), ("ch[9-10]_n", "ch10_n", True),
    ("v[1-2]", "v[2] v[1]", False), ("m[1][2:1]", "m[1][2] m[1][1]", False),
    ("m[1:0][0]", "m[0][0] m[1][0]", False), ("m[2:1]", "m[1][2] m[1][1] m[1][0]", True),
])
def test_ranges_of_numbers(pattern, chosen, is_cut):
    pins = ["A0", "A1", "A5", "A10", "A12", "A15", "ch10_n", "3 v [2:0]", r"3 \m[0]", r"3 \m[1]"]
    write_vcd("a.vcd", pins, "#0 0a 0b 0c 0d 0e 0f 0g b0 h b0 i b0 j #9")
    done = camsim("measure", "a.vcd", "--pins", pattern, "--json")
    assert [name.lstrip("\\") for name in json.loads(done.stdout)["pins"]] == chosen.split()
    assert ("is cut short" in done.stderr) == is_cut


def test_a_comma_within_brackets_is_explained():
    write_vcd("a.vcd", ["XV1", "XV3"], "#0 0a 0b #9")
    for command in ["measure", "a.vcd"], ["trace", "cxd1261", "--for", "1us", "-o", "t.vcd"]:
        assert "a comma ends a name" in refusal(*command, "--pins", "XV[1,3]")
        assert "a comma ends a name" in camsim(*command, "--ignore", "XV[4,5]").stderr


def test_a_choice_of_nothing_is_refused():
    write_vcd("a.vcd", ["clk"], "#0 0a #9")
    for command in ["measure"], ["diff", "a.vcd"], ["check", "--against=eia"]:
        assert "unknown pin 'clok'" in refusal(*command, "a.vcd", "--pins", "clok")
        refusal(*command, "a.vcd", "--ignore", "*")
        assert "ends at 9 ns" in refusal(*command, "a.vcd", "--from", "9ns")
        assert "no time from" in refusal(*command, "a.vcd", "--from", "5ns", "--to", "4ns")


def test_a_name_that_a_tool_knows_hides_no_signal():
    dump = CASES / "lower-case.vcd"
    for names in "XSUB,RG", "XSUB RG", "X*,R?":
        assert list(pulses(dump, "--pins", names)) == ["xsub", "rg"]
    assert list(pulses(dump, "--ignore", "XSUB")) == ["rg"]
    assert "unknown pin 'HD'" in refusal("measure", dump, "--pins", "HD,RG")
    assert list(pulses(dump, "--pins", "HD", "--map", "HD=rg")) == ["rg"]


def test_what_a_pattern_might_have_meant_is_pointed_out():
    write_vcd("a.vcd", ["XV1", "xsub"], "#0 0a 0b #9")
    assert "does not mean xsub" in camsim("measure", "a.vcd", "--pins", "X*").stderr
    Path("a.vcd").write_text("$var wire 1 ! XV1 $end $var wire 1 ! twin $end #0 0! #9\n")
    assert "other names of signals that are: twin" in camsim(
        "measure", "a.vcd", "--pins", "XV1,twin").stderr


@pytest.mark.parametrize("board, options, chosen", [
    ("cxd1261", ["--pins", "X*"], "XV1 XV2 XV3 XV4 XSG1 XSG2 XSUB"),
    ("cxd1261", ["--pins", "xsub,xsg?,Hd"], "XSUB XSG1 XSG2 HD"),
    ("cxd1261", ["--pins", "RG XV[2-3]", "--pins", "sh*"], "RG XV2 XV3 SHP SHD"),
    ("cxd1261", ["--pins", "*1"], "XV1 XSG1 CLP1 H1 D1 ED1"),
    ("cxd1261", ["--pins", "X*", "--ignore", "xv*,nothing"], "XSG1 XSG2 XSUB"),
    ("mb86s02", ["--pins", "D[6:4],D[0]"], "D4 D5 D6 D0"),
    ("mb86s02", ["--pins", "SDA,ALL", "--ignore", "D?,?????,?RESET"],
     "SDA PDWN XSLV XMM SCL PCLK HD VD AVH AVF"),
    ("ss11x", ["--pins", "P[12]"], "P12"),
    ("ss11x", ["--pins", "P[9-12]"], "P9 P10 P11 P12"),
])
def test_a_pattern_means_the_same_on_a_board_as_in_its_trace(board, options, chosen):
    camsim("trace", board, "--for", "1us", "--pins", "all", "-o", "all.vcd")
    camsim("trace", board, "--for", "1us", *options, "-o", "some.vcd")
    assert list(read_vcd("some.vcd")) == chosen.split()
    measured = json.loads(camsim("measure", "all.vcd", *options, "--json").stdout)["pins"]
    assert set(measured) == set(chosen.split())


def test_wildcards_for_a_live_trace_and_in_a_scenario():
    camsim("exec", "cxd1261", "--paused", "--trace", "a.vcd", "--pins", "XS*", "--ignore", "*2",
           "--", "true")
    assert list(read_vcd("a.vcd")) == ["XSG1", "XSUB"]
    assert "for a --trace" in camsim("exec", "cxd1261", "--paused", "--pins", "HD", "--",
                                     "true").stderr
    Path("s.yaml").write_text(
        "board: cxd1261\nsteps:\n  - waveform: {golden: g.vcd, pins: ['xsg?', HD], for: 1 us}\n")
    camsim("run", "s.yaml", "--update")
    assert list(read_vcd("g.vcd")) == ["XSG1", "XSG2", "HD"]


def test_a_trace_of_no_pin_is_refused():
    trace = ["trace", "cxd1261", "--for", "1us", "-o", "a.vcd"]
    assert "unknown pin 'Q*'" in refusal(*trace, "--pins", "HD,Q*")
    assert "leaves no pin" in refusal(*trace, "--ignore", "*")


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
