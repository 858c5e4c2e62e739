"""Rule files, on dumps that are small enough to work out by hand."""

import json
import re
import xml.etree.ElementTree as xml
from pathlib import Path

import pytest

from rule_files import judge, pulses, times_of, verdicts, write_dump, write_rules
from support import camsim

SPECIFICATION = [
    "name: reset, width: RG high, min: 11 ns",
    "name: sample, from: RG falls, to: SHP rises, min: 5 ns, max: 15 ns",
    "name: overlap, width: XV1 low and XV2 low, min: 1 us",
    "name: pixel, period: RG rises, equals: 100 ns, tolerance: 2 %",
    "name: lines, count: HD falls, between: VD falls, min: 262, max: 263",
    "name: still, never: SHP changes, while: RG high"]
NAMES = [rule.split()[1].rstrip(",") for rule in SPECIFICATION]


def write_camera(pin=None, moves=()):
    """Two fields of 262 and 263 short lines, with some edges of one pin moved or taken out."""
    pins = dict(RG=pulses(10, 12, 100, 110), SHP=pulses(32, 20, 100, 110),
                XV1=pulses(100, 1500, 2000, 5, idle=1), XV2=pulses(500, 1500, 2000, 5, idle=1),
                HD=pulses(20, 5, 20, 548, idle=1),
                VD=[(0, 1), (20, 0), (60, 1), (5260, 0), (5300, 1), (10520, 0), (10560, 1)])
    moves = dict(moves)
    if pin:
        pins[pin] = [(moves.get(at, at), level) for at, level in pins[pin] if moves.get(at, 1)]
    write_dump(pins, 10980)
    write_rules(*SPECIFICATION)


def test_a_sound_design_gets_counts_and_margins():
    write_camera()
    rules = judge("--strict", status=0)
    assert [rules[name]["judged"] for name in NAMES] == [110, 110, 5, 109, 2, 110]
    assert [rules[name]["margin"] for name in NAMES] == pytest.approx(
        [1e-9, 5e-9, 100e-9, 2e-9, 0, None], abs=1e-15)


@pytest.mark.parametrize("rule, pin, moves, times", [
    ("reset", "RG", {522: 520}, [520]), ("sample", "SHP", {532: 538}, [538]),
    ("sample", "SHP", {532: 526}, [526]), ("sample", "SHP", {532: None, 552: None}, [632]),
    ("overlap", "XV2", {2500: 2601}, [3600]), ("pixel", "RG", {510: 507}, [507, 610]),
    ("lines", "HD", {400: None, 405: None}, [5260]), ("still", "SHP", {552: 611}, [611])])
def test_each_rule_finds_its_fault_and_no_other(rule, pin, moves, times):
    write_camera(pin, moves)
    rules = judge(status=1)
    assert {name: times_of(rules[name]) for name in NAMES} == {**dict.fromkeys(NAMES, []),
                                                               rule: times}


@pytest.mark.parametrize("pin, moves", [("RG", {522: 521}), ("SHP", {532: 537}),
                                        ("RG", {510: 508}), ("SHP", {552: 610})])
def test_a_limit_itself_is_still_right(pin, moves):
    write_camera(pin, moves)
    judge("--strict", status=0)


def test_a_bus_against_its_clock():
    write_dump({"CLK": pulses(50, 50, 100, 8), "EN": [(0, 1), (640, 0)], "D[3:0]": [
        (0, "0000"), (120, "0001"), (247, "0011"), (352, "1111"), (450, "0101"), (480, "xxxx"),
        (520, "0101"), (700, "zzzz")]}, 850)
    write_rules("name: setup, setup: D, before: CLK, min: 5 ns, while: EN high",
                "name: hold, hold: D, after: CLK rises, min: 5 ns, while: EN high",
                "name: always, setup: D, before: CLK, min: 1 ns")
    assert {name: times_of(rule) for name, rule in judge(status=1).items()} == {
        "setup": [250], "hold": [352, 450], "always": [750]}


def test_clocks_are_counted_whatever_their_pace():
    clock = pulses(10, 5, 10, 4) + pulses(200, 20, 40, 10)[1:]
    write_dump({"CL": clock, "CS": [(0, 1), (20, 0), (200, 1), (280, 0), (360, 1)]}, 600)
    write_rules("name: own, width: CS low, min: 3 clocks of CL",
                "name: files, width: CS low, max: 3 clocks",
                "name: halves, width: CS low, equals: 6 clocks, clock: CL changes",
                head="clock: CL\n")
    assert {name: times_of(rule) for name, rule in judge(status=1).items()} == {
        "own": [360], "files": [], "halves": [360]}


RUNNING = pulses(10, 12, 100, 40)


@pytest.mark.parametrize("changes, words", [
    (RUNNING[:21], "RG stops"), ([(0, 0)], "RG never changes"), ([(0, "x")], "RG is never 0 or 1"),
    ([(0, "z")], "RG is never 0 or 1"), (RUNNING + [(550, "x"), (551, 0)], "RG is x"),
    (RUNNING + [(550, "z"), (560, 0)], "RG is z"),
    ([(0, 0)] + RUNNING[51:], "does not change until"),
    ([(0, "x"), (990, 0)] + RUNNING[21:], "RG has no level until 990 ns")])
@pytest.mark.parametrize("rule", ["width: RG high, min: 11 ns", "never: RG high and SHP high",
                                  "since: RG falls, to: SHP rises, min: 5 ns"])
def test_silence_fails_a_rule_that_has_no_maximum(rule, changes, words):
    write_dump(dict(RG=changes, SHP=pulses(32, 20, 100, 40)), 4000)
    write_rules("name: a, " + rule, "name: b, width: SHP high, min: 11 ns")
    rules = judge(status=1)
    assert words in rules["a"]["measured"] and rules["b"]["verdict"] == "pass"


def test_a_reset_and_an_idle_end_can_be_excused():
    write_dump(dict(RG=[(0, "x"), (5, 0)] + RUNNING[7:41], RUN=[(0, 0), (300, 1), (2000, 0)],
                    ERROR=[(0, 0)]), 4000)
    rules = "name: reset, width: RG high, min: 11 ns", "name: calm, never: ERROR rises"
    write_rules(*rules)
    assert verdicts(status=1) == {"reset": "fail", "calm": "pass"}
    judge("--to", "2us", status=0)
    judge("--to", "2us", "--strict", status=1)
    judge("--from", "300ns", "--to", "2us", "--strict", status=0)
    for head in "while: RUN high\n", "pins: {RG: {may_rest: true}}\n":
        write_rules(*rules, head=head)
        judge("--strict", status=0)


def test_what_never_applied_is_no_pass():
    write_dump(dict(RG=RUNNING, EN=[(0, 0)], G=RUNNING + [(550, 1), (550, 0)]), 4000)
    sound = "name: sound, width: RG high, min: 11 ns"
    for rule in ("width: RG high, min: 1 ns, while: EN high", "width: GONE high, min: 1 ns",
                 "width: RG high, min: 1 ns, skip_under: 1 us"):
        write_rules(sound, "name: idle, " + rule, head="pins: {GONE: {optional: true}}\n")
        assert verdicts(status=0)["idle"] == verdicts("--strict", status=1)["idle"] == "not judged"
        write_rules("name: idle, " + rule, head="pins: {GONE: {optional: true}}\n")
        judge(status=1)
    write_rules(sound, "name: glitch, width: G high, min: 1 ns")
    assert "pulse of no width on G" in judge(status=0)["glitch"]["not_judged"][0]
    judge("--strict", status=1)
    judge("--strict", "--ignore", "G", status=0)


@pytest.mark.parametrize("limit, verdict, status", [
    ("20 ns", "pass", 0), ("25 ns", "not judged", 1), ("30 ns", "fail", 1)])
def test_a_capture_cannot_show_a_miss_of_less_than_a_sample(limit, verdict, status):
    Path("w.csv").write_text("RG\n" + "0\n1\n1\n0\n" * 5)
    write_rules(f"name: a, width: RG high, min: {limit}")
    assert verdicts("--rate", "100MHz", dump="w.csv", status=status) == {"a": verdict}


def test_one_file_includes_another():
    write_dump(dict(a=RUNNING, b=pulses(10, 8, 100, 40), ON=[(0, 0), (2000, 1)]), 4000)
    write_rules("name: wide, width: pulse, min: 10 ns", "name: slow, period: P rises, min: 1 us",
                head="define: {pulse: P high}\n", name="parts/pulse.yaml")
    write_rules("name: a-slow, period: a rises, min: 50 ns", "name: own, width: pulse, max: 8 ns",
                head="include:\n- {file: parts/pulse.yaml, map: {P: a}, prefix: a-}\n"
                     "- {file: parts/pulse.yaml, map: {P: b}, prefix: b-, while: ON high}\n")
    assert [(name, rule["verdict"], rule["judged"]) for name, rule in judge(status=1).items()] == [
        ("a-slow", "pass", 39), ("own", "pass", 40), ("a-wide", "pass", 40),
        ("b-wide", "fail", 20), ("b-slow", "fail", 19)]


@pytest.mark.parametrize("rule, cause", [
    ("widht: RG high, min: 1 ns", "did you mean 'width'"), ("width: RG high", "has no limit"),
    ("width: RG hihg, min: 1 ns", "did you mean 'high'"), ("width: RH high, min: 1 ns", "pin 'RH'"),
    ("width: RG rises, min: 1 ns", "takes a condition"), ("period: RG low, min: 1 ns", "an event"),
    ("width: RG high, min: 11", "needs a unit"), ("from: RG falls, min: 1 ns", "needs 'to'"),
    ("width: RG high, min: 2 ns, max: 1 ns", "less than"), ("never: (RG high", "expected ')'"),
    ("never: RG high, max: 1 ns", "does not go with"), ("duty: RG high, min: 0.4", "45 %"),
    ("width: RG high, min: 3 clocks", "need a pin"), ("never: D high", "is a vector"),
    ("never: D = 16", "has 4 bits"), ("never: RG rises or RG low", "events with events"),
    ("never: " + "(" * 99 + "RG high" + ")" * 99, "too deep"),
    ("width: RG high, period: RG rises, min: 1 ns", "does not go with")],
    ids=lambda text: text[:30])
def test_a_mistake_is_named_with_its_line(rule, cause):
    write_dump({"RG": RUNNING, "D[3:0]": [(0, "0000")]}, 4000)
    write_rules("name: sound, width: RG high, min: 1 ns", "name: wrong, " + rule)
    error = camsim("check", "w.vcd", "--rules", "r.yaml", status=2).stderr
    assert "r.yaml:3: " in error and cause in error


@pytest.mark.parametrize("text, cause", [
    ("\ninclude: r.yaml", "r.yaml:2: 'r.yaml' includes itself"), ("rules: []", "there is no rule"),
    ("\ninclude: gone.yaml", "r.yaml:2: cannot"), ("\ninclude: cdd", "built in are ccd, ccir"),
    ("include:\n  {file: ccd, map: {XV9: a}}", "r.yaml:2: 'ccd' has no pin 'XV9'"),
    ("include: [i2c-fast, i2c-standard]", "is also the name of a rule")])
def test_a_mistaken_include_is_named(text, cause):
    write_dump(dict(RG=RUNNING), 4000)
    Path("r.yaml").write_text(text)
    assert cause in camsim("check", "w.vcd", "--rules", "r.yaml", status=2).stderr


def test_definitions_that_double_do_not_multiply_the_work():
    write_dump(dict(RG=RUNNING), 4000)
    write_rules("name: a, width: d60, min: 11 ns", head="define:\n  d0: RG high\n" + "".join(
        f"  d{n + 1}: d{n} and d{n}\n" for n in range(60)))
    assert judge(status=0)["a"]["judged"] == 40


# From UM10204's table of characteristics, in ns.
I2C_MINIMA = {
    "i2c-standard": {"scl-period": 10000, "scl-low": 4700, "scl-high": 4000, "start-hold": 4000,
                     "start-setup": 4700, "data-setup": 250, "stop-setup": 4000, "bus-free": 4700},
    "i2c-fast": {"scl-period": 2500, "scl-low": 1300, "scl-high": 600, "start-hold": 600,
                 "start-setup": 600, "data-setup": 100, "stop-setup": 600, "bus-free": 1300}}


def write_i2c(t):
    """Two transfers with a repeated start, in which each time has its least value once."""
    scl, sda, now, long = [(0, "z")], [(0, "z")], 1000, t["scl-period"]

    def move(line, after, level):
        nonlocal now
        now += after
        line.append((now, "z" if level else 0))

    for _ in range(2):
        move(sda, t["bus-free"], 0), move(scl, t["start-hold"], 0)
        move(sda, long, 1), move(scl, t["data-setup"], 1), move(scl, t["scl-high"], 0)
        move(sda, 0, 0), move(scl, long, 1), move(scl, long, 0)
        move(sda, 0, 1), move(scl, t["scl-low"], 1), move(scl, long * 45 // 100, 0)
        move(scl, long - long * 45 // 100, 1), move(sda, t["start-setup"], 0), move(scl, long, 0)
        move(scl, long, 1), move(sda, t["stop-setup"], 1)
    write_dump(dict(SCL=scl, SDA=sda), 50 * now)


@pytest.mark.parametrize("mode", I2C_MINIMA)
def test_i2c_holds_at_its_limits_and_fails_just_below_each(mode):
    minima = I2C_MINIMA[mode]
    write_i2c(minima)
    rules = judge("--strict", rules=mode, status=0)
    assert {name: rule["margin"] for name, rule in rules.items()} == dict.fromkeys(minima, 0)
    for name in minima:
        write_i2c({**minima, name: minima[name] - 2})
        assert verdicts(rules=mode, status=1) == {**dict.fromkeys(minima, "pass"), name: "fail"}


def test_the_reports_show_each_rule_and_keep_text_as_text():
    write_camera("RG", {522: 520})
    hostile = "<img src=x> & co"
    write_rules(*SPECIFICATION, f"name: '{hostile}', description: '{hostile}', never: HD low, "
                "while: RG high and SHP high")
    text = camsim("check", "w.vcd", "--rules", "r.yaml", "--junit", "r.xml", "--html", "r.html",
                  status=1).stdout
    assert re.search(r"FAIL +reset +at least 11 ns +110 +-1 ns +10 ns to 12 ns\n", text)
    assert "r.yaml:2: reset: width of RG high\n  at 520 ns (field 1, line 26): 10 ns\n" in text

    cases = {case.get("name"): case[0].tag for case in xml.parse("r.xml").iter("testcase")}
    assert cases == {**dict.fromkeys(NAMES, "system-out"), "reset": "failure", hostile: "skipped"}

    page = Path("r.html").read_text()
    assert not re.search(r"<img|<script|<link|src=\"|href=\"[^#]|url\(", page)
    diagrams = [xml.fromstring(svg) for svg in re.findall(r"<svg.*?</svg>", page, re.DOTALL)]
    labels = [" ".join(diagram.itertext()) for diagram in diagrams]
    assert len(labels) == 6 and "10 ns (at least 11 ns)" in labels[0] and "SHP" in labels[1]


def test_a_report_never_replaces_an_input():
    write_camera()
    for name in "w.vcd", "r.yaml":
        before = Path(name).read_text()
        camsim("check", "w.vcd", "--rules", "r.yaml", "--html", name, status=2)
        assert Path(name).read_text() == before


def test_a_chart_takes_dimensions_from_phrases_and_rules():
    write_camera("RG", {522: 520})
    chart = json.loads(camsim(
        "chart", "w.vcd", "--pins", "RG,SHP", "--from", "410ns", "--to", "660ns", "--no-widths",
        "--dimension", "tS: SHP falls to RG rises", "--dimension", "SHP high", "--rules", "r.yaml",
        "--format", "json", "-o", "-").stdout)
    edges = " | ".join(chart["edge"])
    for label in "tS 58 ns", " 20 ns |", "reset 10 ns (at least 11 ns)", "sample 12 ns":
        assert label in edges
    assert "has no whole one" in camsim("chart", "w.vcd", "--to", "1us", "--dimension", "XV1 low",
                                        "-o", "c.svg", status=2).stderr
