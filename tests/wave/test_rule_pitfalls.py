"""What first rule files run into, on designs that finish, reset and release their pins."""

from pathlib import Path

import pytest

from rule_files import judge, pulses, times_of, verdicts, write_dump, write_rules
from support import camsim
from waveforms import CASES

CLOCK = pulses(50, 50, 100, 40)


def test_an_asynchronous_reset_may_cut_a_pulse_short():
    write_dump({"P": pulses(100, 50, 100, 4) + [(500, 1), (503, 0)], "CLK": CLOCK[:13],
                "D": [(0, 0), (120, 1), (551, 0)], "RUN": [(0, 1), (503, 0)],
                "ON": [(0, 1), (551, 0)]}, 700)
    for rule, pin in (("width: P high, min: 50 ns", "RUN"),
                      ("hold: D, after: CLK, min: 5 ns", "ON")):
        write_rules("name: a, " + rule, head=f"while: {pin} high\n")
        judge("--strict", status=0)
        write_rules(f"name: a, {rule}, while: {pin} high")
        judge(status=1)


def test_a_design_that_finishes_is_told_how_to_pass():
    frames = pulses(20, 400, 500, 4)
    write_dump(dict(CLK=CLOCK, V=pulses(110, 20, 100, 19), BUSY=frames, END=[(0, 0), (1920, 1)]),
               9000)
    rules = ("name: still, never: CLK changes, while: V high", "name: v, width: V high, min: 9 ns")
    write_rules(*rules)
    done = camsim("check", "w.vcd", "--rules", "r.yaml", status=1)
    assert "V stops, and is still for the last 7.07 us" in done.stdout and "may_rest" in done.stderr
    for head in "while: BUSY high\n", "while: END low\n", 'pins: {"*": {may_rest: true}}\n':
        write_rules(*rules, head=head)
        judge("--strict", status=0)
    write_rules("name: count, count: V rises, during: BUSY high, min: 3",
                head="pins: {BUSY: {may_rest: low}}\n")
    judge("--strict", status=0)


def test_a_clock_that_dies_after_two_pulses_fails():
    write_dump(dict(CLK=CLOCK[:5], D=[(0, 0), (20, 1)]), 4000)
    write_rules("name: duty, duty: CLK high, min: 45 %", "name: wide, width: CLK high, min: 9 ns",
                "name: setup, setup: D, before: CLK, min: 5 ns")
    assert set(verdicts(status=1).values()) == {"fail"}
    # Two pulses tell little of a pin that need not be a clock.
    rules = judge("--to", "350ns", status=1)
    assert [rule["verdict"] for rule in rules.values()] == ["fail", "pass", "fail"]
    assert "CLK stops" in rules["wide"]["not_judged"][0]


def test_a_generator_that_dies_in_its_third_field_fails_a_count_and_a_width():
    write_rules("name: lines, count: HD falls, between: VD falls, min: 262, max: 263",
                "name: vd, width: VD low, min: 500 us")
    assert set(verdicts(dump=CASES / "stops.vcd", status=1).values()) == {"fail"}
    judge("--to", "36ms", "--strict", dump=CASES / "stops.vcd", status=0)


LATE = [(0, 0)] + CLOCK[61:]


@pytest.mark.parametrize("rule, a, head, gap", [
    ("width: A low and CLK high, min: 9 ns", CLOCK[:1] + CLOCK[3:], "", "does not start again"),
    ("width: A high, min: 9 ns", CLOCK[:3], "pins: {A: {may_rest: false}}\n", "too few edges"),
    ("width: A high, min: 9 ns", LATE[:1] + LATE[-4:], "", "A does not change until"),
    ("never: CLK changes, while: A high", LATE, "", "A does not change until"),
    ("width: A high, min: 9 ns", CLOCK[:1] + CLOCK[5:], "pins: {A: {may_rest: 60 ns}}\n", "until")],
    ids=["overlap-lost", "one-pulse", "late-and-short", "late-window", "late-for-its-rest"])
def test_a_doubtful_silence_is_named_and_fails_strict(rule, a, head, gap):
    write_dump(dict(A=a, CLK=CLOCK), 4000)
    write_rules("name: a, " + rule, head=head)
    assert gap in judge(status=0)["a"]["not_judged"][0]
    judge("--strict", status=1)


def test_what_a_first_x_hides_is_named():
    write_dump(dict(A=[(0, "x"), (30, 0)] + CLOCK[1:], W=pulses(20, 1000, 2000, 2)), 4000)
    write_rules("name: a, count: A rises, during: W high, equals: 10")
    assert judge(status=0)["a"]["not_judged"] == ["A has no level until 30 ns"]
    judge("--strict", status=1)


def test_the_range_has_every_wait_whatever_the_limits():
    write_dump(dict(REQ=CLOCK, ACK=pulses(180, 10, 200, 20)), 4000)
    write_rules("name: a, from: REQ rises, to: ACK rises, min: 5 ns")
    rule = judge(status=0)["a"]
    assert (rule["lowest"], rule["highest"]) == pytest.approx((30e-9, 130e-9))


def test_a_capture_cannot_vouch_for_a_margin_of_less_than_a_sample():
    Path("w.csv").write_text("RG\n" + "0\n1\n1\n0\n" * 5)
    for limit, status in ("10 ns", 0), ("11 ns", 1):
        write_rules(f"name: a, width: RG high, min: {limit}")
        assert verdicts("--rate=100MHz", "--strict", dump="w.csv", status=status) == {"a": "pass"}


def test_an_output_that_is_released():
    miso = [(0, "z"), (120, 1), (310, "z"), (535, 0), (710, "z"), (920, 1), (1110, "z")]
    write_dump(dict(CS=pulses(100, 200, 400, 3, idle=1), MISO=miso), 1200)
    write_rules("name: enable, from: CS falls, to: MISO driven starts, max: 30 ns",
                "name: release, from: CS rises, to: (MISO driven) ends, max: 10 ns")
    assert {name: times_of(rule) for name, rule in judge(status=1).items()} == {
        "enable": [535], "release": []}


@pytest.mark.parametrize("limits, status", [
    ("max: 10 MHz", 0), ("max: 9.9 MHz", 1), ("min: 10 MHz", 0), ("min: 10.1 MHz", 1),
    ("equals: 10.2 MHz, tolerance: 2 %", 0), ("equals: 10.2 MHz, tolerance: 100 kHz", 1)])
def test_a_frequency(limits, status):
    write_dump(dict(CLK=CLOCK), 4000)
    write_rules("name: a, frequency: CLK rises, " + limits)
    judge(status=status)


def write_bus(end_low=None):
    """Power-up, and a byte of 55h whose stop may be missing."""
    scl = [(0, 0), (1000, 1)] + pulses(10000, 1500, 3000, 10, idle=1)[1:]
    sda = [(0, 0), (1000, 1), (9000, 0)] + [(10500 + 3000 * n, n % 2) for n in range(1, 9)]
    write_dump(dict(SCL=scl[:-1] if end_low == "SCL" else scl,
                    SDA=sda + [(40000, 1)] * (end_low != "SDA")), 200000)


def test_an_i2c_bus_may_power_up_and_rest_but_not_hang():
    write_bus()
    assert verdicts(rules="i2c-fast", status=0)["data-setup"] == "pass"
    for line in "SCL", "SDA":
        write_bus(line)
        assert f"{line} stops" in judge(rules="i2c-fast", status=1)["data-setup"]["measured"]


@pytest.mark.parametrize("text, words, status", [
    ("rules:\n- name: a\n  never: ! CLK high", "r.yaml:3: YAML takes a leading !", 2),
    ("rules: [{name: a, never: posedge CLK}]", "'CLK rises'", 2),
    ("rules: [{name: a, never: D[1] high}]", "needs quotes", 2),
    ("rules: [{name: a, period: CLK rises, max: 1 MHz}]", "'frequency'", 2),
    ("rules: [{name: a, never: SCL low}]", "SCL=NAME", 2),
    ("pins: {CKL: {may_rest: true}}\nrules: [{name: a, width: CLK low, min: 1 ns}]",
     "r.yaml:1: no rule reads a pin 'CKL'", 0)], ids=range(6))
def test_a_habit_from_elsewhere_is_pointed_out(text, words, status):
    write_dump(dict(CLK=CLOCK), 4000)
    Path("r.yaml").write_text(text)
    assert words in camsim("check", "w.vcd", "--rules", "r.yaml", status=status).stderr


def test_strict_lets_a_pin_be_ignored_that_the_dump_lacks():
    camsim("trace", "cxd1261", "--set", "ED2=0", "--for", "3fields", "-o", "w.vcd")
    camsim("check", "w.vcd", "--rules", "eia", "--strict", status=1)
    camsim("check", "w.vcd", "--rules", "eia", "--strict", "--ignore", "H?")
