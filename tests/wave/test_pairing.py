"""Which signal diff takes for which, and what it says of those that it could not compare."""

from pathlib import Path

import pytest

from saved_files import refusal
from support import camsim
from waveforms import CASES, diff, differences, write_vcd


@pytest.mark.parametrize("case, expected", [
    ("digits", {"tb.x11[0]": 10}), ("case", {"tb.C0": 10}), ("inner", {"tb.u1.q": 10}),
    ("values", {"tb.locked": 10, "tb.v": 10})])
def test_a_difference_is_not_hidden_by_a_likeness_of_names(case, expected):
    a, b = CASES / f"{case}-a.vcd", CASES / f"{case}-b.vcd"
    assert differences(a, b) == expected
    camsim("diff", b, b, "--strict")


def test_values_are_shown():
    text = camsim("diff", CASES / "values-a.vcd", CASES / "values-b.vcd", "--svg", "d.svg",
                  status=1).stdout
    assert "locked is 'false' instead of 'true' at 10 ns" in text
    assert "v is 3.3 instead of 0.5 at 10 ns" in text


def test_another_top_scope():
    done = camsim("diff", CASES / "top-a.vcd", CASES / "top-b.vcd", "--strict")
    assert done.stdout == "no difference in 2 pins over 20 ns\n"


@pytest.mark.parametrize("ours, theirs, pairs", [
    (["t.clk", "t.CLK"], ["t.CLK", "t.Clk"], {"t.clk": "t.Clk"}),
    (["t.D3", "t.D[4]"], ["t.d(4)", "t.D[3]"], {"t.D3": "t.D[3]", "t.D[4]": "t.d(4)"}),
    (["tb.q", "tb.tb.q"], ["TOP.tb.q", "TOP.q"], {"tb.q": "TOP.q", "tb.tb.q": "TOP.tb.q"}),
    (["tb.q", "tb.u.q"], ["TOP.tb.u.q", "TOP.tb.q"], {"tb.q": "TOP.tb.q", "tb.u.q": "TOP.tb.u.q"}),
    (["a.u0.q", "a.u1.q"], ["b.c.d.e.u1.q", "b.c.d.e.u0.q"],
     {"a.u0.q": "b.c.d.e.u0.q", "a.u1.q": "b.c.d.e.u1.q"}),
    (["t.\\a+b"], ["t.a+b"], {"t.\\a+b": "t.a+b"}),
    (["HD", "VD"], ["x.y.z.vd", "x.hd"], {"HD": "x.hd", "VD": "x.y.z.vd"}),
])
def test_looser_matches_take_what_is_left(ours, theirs, pairs):
    write_vcd("a.vcd", ours, "#0 0a #9")
    write_vcd("b.vcd", theirs, "#0 #9")
    assert dict(diff("a.vcd", "b.vcd", status=1)["other_names"]) == pairs


@pytest.mark.parametrize("ours, theirs, gaps", [
    ("t.q", ["t.u0.q", "t.u1.q"], "1 ambiguous in a.vcd, 2 ambiguous in b.vcd"),
    ("t.Ab", ["t.ab", "t.AB"], "1 ambiguous in a.vcd, 2 ambiguous in b.vcd"),
    ("t.x1[10]", ["t.x11[0]"], "1 only in a.vcd, 1 only in b.vcd"),
])
def test_a_guess_is_not_made_but_counted(ours, theirs, gaps):
    write_vcd("a.vcd", ["t.clk", ours], "#0 0a 0b #9")
    write_vcd("b.vcd", ["t.clk", *theirs], "#0 0a 1b #9")
    assert camsim("diff", "a.vcd", "b.vcd").stdout == (
        f"no difference in 1 pin over 9 ns; not compared: {gaps}\n")
    verdict = diff("a.vcd", "b.vcd", "--strict", status=1)
    assert verdict["same"] and not verdict["passed"] and len(verdict["not_compared"]) == 2
    camsim("diff", "a.vcd", "b.vcd", "--strict", "--pins", "clk")
    camsim("diff", "a.vcd", "b.vcd", "--strict", "--ignore", ",".join([ours, *theirs]))


def test_an_alias_of_another_wire_differs():
    head = "$var wire 1 a p $end $var wire 1 b q $end $var wire 1 {} r $end $enddefinitions $end"
    for name, code in ("a.vcd", "a"), ("b.vcd", "b"):
        Path(name).write_text(head.format(code) + " #0 0a 0b #5 1b #9\n")
    assert differences("a.vcd", "b.vcd") == {"r": 5}


def test_map_takes_scopes_vectors_and_inversions():
    write_vcd("a.vcd", ["t.u0.q", "t.u1.q", "2 t.d [101:100]", "t.n"], "#0 0a 1b b01 c 0d #5 1d #9")
    write_vcd("b.vcd", ["t.u1.q", "t.u0.q", "t.e100", "t.e101", "t.p"],
              "#0 0a 1b 1c 0d 1e #5 0e #9")
    rest = ["--strict", "--map", "u0=u1,t.u1=t.u0", "--map", "d=e"]
    assert diff("a.vcd", "b.vcd", *rest, "--map", "n=!p")["compared"]["pins"] == 5
    assert differences("a.vcd", "b.vcd", *rest, "--map", "n=p") == {"t.n": 0}


@pytest.mark.parametrize("command, mapping, blamed", [
    ("diff", "SYNC=wrong", "b.vcd: unknown pin 'wrong'"),
    ("diff", "wrong=D0", "a.vcd: unknown pin 'wrong'"),
    ("diff", "bus=wrong", "b.vcd: unknown pin 'wrong'"),
    ("diff", "t=wrong", "b.vcd: there is no scope 'wrong'"),
    ("check", "SYNC=wrong", "b.vcd: unknown pin 'wrong'"),
    ("check", "wrong=SYNC", "b.vcd: unknown pin 'wrong'"),
    ("check", "SYNK=D0", "unknown pin 'SYNK'; did you mean 'SYNC'"),
    ("check", "D0=SYNK", "unknown pin 'SYNK'; did you mean 'SYNC'"),
    ("measure", "HD=!D9", "b.vcd: unknown pin 'D9'; did you mean 'D0'"),
])
def test_the_wrong_name_in_a_map_is_blamed(command, mapping, blamed):
    write_vcd("a.vcd", ["t.SYNC", "2 t.bus"], "#0 0a #9")
    write_vcd("b.vcd", ["u.D0"], "#0 0a #9")
    rest = {"diff": ["a.vcd", "b.vcd"], "check": ["b.vcd", "--against=eia"], "measure": ["b.vcd"]}
    assert blamed in refusal(command, *rest[command], "--map", mapping)


@pytest.mark.parametrize("timescale, end", [("1ns", 9), ("1ps", 9000)])
def test_a_change_at_the_last_moment_counts(timescale, end):
    write_vcd("a.vcd", ["q"], "#0 0a #9")
    write_vcd("b.vcd", ["q"], f"#0 0a #{end} 1a", timescale)
    assert differences("a.vcd", "b.vcd") == {"q": 9}


def values(name, kind, body):
    Path(name).write_text(f"$var {kind} 1 a v $end $enddefinitions $end {body} #99\n")


@pytest.mark.parametrize("kind, one, other, first", [
    ("real", "#0 r0.50 a", "#0 r5e-1 a #5 r.5 a", None),
    ("real", "#0 r0.1 a", "#0 r0.10000000000000002 a", 0),
    ("real", "#0 r1 a #5 r2 a r1 a", "#0 r1 a", None),
    ("string", "#0 sa\\040b a", "#0 sa\\x20b a", None),
    ("string", "#0 sIdle a", "#0 sidle a", 0),
    ("string", "#0 sa a #5 sb a #6 sa a", "#0 sa a", 5),
    ("event", "#3 1a #5 1a #7 1a", "#3 1a #7 1a", 5),
    ("port", "#0 pD 6 0 a #4 pU 0 6 a", "#0 pD 6 0 a #4 pU 0 5 a", 4),
])
def test_values(kind, one, other, first):
    values("a.vcd", kind, one)
    values("b.vcd", kind, other)
    if first is None:
        camsim("diff", "a.vcd", "b.vcd", "--strict")
    else:
        assert differences("a.vcd", "b.vcd") == differences("b.vcd", "a.vcd") == {"v": first}


def test_a_value_may_move_by_the_tolerance():
    values("a.vcd", "string", "#0 sa a #10 sb a #12 sc a")
    values("b.vcd", "string", "#0 sa a #13 sb a #15 sc a")
    camsim("diff", "a.vcd", "b.vcd", "--tolerance", "3ns")
    assert differences("a.vcd", "b.vcd", "--tolerance", "2ns") == {"v": 10}
    camsim("diff", "a.vcd", "b.vcd", "--from", "15ns")


def test_a_scenario_pairs_and_counts_as_diff_does():
    camsim("trace", "cxd1261", "--pins", "HD,VD,XSUB", "--for", "20lines", "-o", "g.vcd")
    golden = Path("g.vcd").read_text().replace("cxd1261", "tb").replace(" HD ", " hsync ")
    Path("g.vcd").write_text(golden)

    def scenario(keys, status):
        step = f"waveform: {{golden: g.vcd, pins: HD VD, for: 20 lines, {keys}}}"
        Path("s.yaml").write_text(f"board: cxd1261\nsteps:\n  - {step}\n")
        return camsim("run", "s.yaml", status=status).stdout

    assert "the golden lacks HD" in scenario("strict: false", 1)
    assert "not compared: XSUB" in scenario("map: hsync=HD", 0)
    assert "not compared: XSUB" in scenario("map: {hsync: HD}, strict: true", 1)
    assert "not compared" not in scenario("map: [hsync=HD], strict: true, ignore: X*", 0)
    assert "2 times" in scenario("map: hsync=!HD, from: 3.5 lines, to: 4.9 lines", 1)
