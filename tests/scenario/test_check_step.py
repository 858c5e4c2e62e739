"""Timing rules in scenarios and on running boards."""

import json
import re
from pathlib import Path

import pytest

from rule_files import judge, pulses, write_dump, write_rules
from support import camsim


def run_steps(*steps, status, head="board: cxd1261\n", options=()):
    Path("s.yaml").write_text(head + "steps:\n" + "".join(f"  - {step}\n" for step in steps))
    done = camsim("run", "s.yaml", *options, status=status)
    return done.stdout + done.stderr


def test_rules_come_from_a_file_or_stand_in_the_step():
    # The CXD1261's line has 910 clocks.
    write_rules("name: line, period: HD falls, equals: 910 clocks of CL", name="a.rules.yaml")
    run_steps("check: {rules: a.rules.yaml, for: 5 lines, strict: true}",
              "check: {rules: [a.rules.yaml, ccd], for: 5 lines}",
              "check: {rules: [{name: a, period: sync rises, min: 63 us}], map: sync=!HD, "
              "for: 5 lines}", status=0)
    assert "1 passed" in camsim("run", ".").stdout
    Path("scenario.rules.yaml").write_text(Path("s.yaml").read_text())
    assert "2 passed" in camsim("run", ".").stdout
    text = run_steps("check: {rules: {clock: CL, rules: [{name: a, period: HD falls, "
                     "max: 909 clocks}]}, for: 5 lines}", status=1)
    assert "a: expected at most 909 clocks; seen 910 clocks" in text


def test_a_step_says_what_it_has_not_judged():
    assert re.search(r"s.yaml:3: not judged: .*vd-period",
                     run_steps("check: {against: eia, for: 30 lines}", status=0))
    run_steps("check: {against: eia, for: 30 lines, strict: true}", status=1)


def test_a_step_judges_a_named_file():
    write_dump({"reset": pulses(10, 12, 100, 10) + [(550, 1), (553, 0)]}, 1000)
    write_rules("name: a, width: RG high, min: 11 ns")
    step = "check: {file: w.vcd, rules: r.yaml, map: RG=reset%s}"
    run_steps(step % ", from: 600 ns", status=0)
    text = run_steps(step % "", status=1, options=["--out", "out"])
    assert "seen 3 ns to 12 ns at 553 ns" in text
    assert len(list(Path("out").rglob("w.html"))) == 1


@pytest.mark.parametrize("step, cause", [
    ("check: {rules: [{name: a, never: XV9 low}], for: 1 line}", "unknown pin 'XV9'"),
    ("check: {for: 1 line}", "needs 'rules' or 'against'"),
    ("check: {rules: gone.yaml, for: 1 line}", "gone.yaml"),
    ("check: {rules: ccd, file: w.vcd, for: 1 line}", "not for a 'file'"),
    ("check: {rules: ccd, pins_of: stimulus, for: 1 line}", "no stimulus drives")])
def test_a_mistake_is_found_before_anything_runs(step, cause):
    text = run_steps("wait: 700 hours", step, status=2)
    assert "s.yaml:4: " in text and cause in text


@pytest.mark.parametrize("step", [
    "check: {against: eia, for: 20 lines%s}",
    "measure: {pin: XV1, quantity: period, equals: 1 line, tolerance: 1%%, for: 5 lines%s}"])
def test_steps_judge_the_stimulus_that_drives_the_ccd(step):
    camsim("trace", "cxd1261", "--for", "60lines", "-o", "sound.vcd")
    text = Path("sound.vcd").read_text()
    codes = [re.escape(code) for code in re.findall(r"(\S+) XV\d \$end", text)]
    start, rest = text.split("\n#6356", 1)
    Path("dead.vcd").write_text(
        start + "\n#6356" + re.sub(rf"(?m)^[01]({'|'.join(codes)})\n", "", rest))
    head = "board: cxd1261\nstimulus: %s.vcd\n"
    run_steps("wait: 20 lines", step % "", head=head % "sound", status=0)
    run_steps("wait: 20 lines", step % "", head=head % "dead", status=1)
    run_steps("wait: 20 lines", step % ", pins_of: chip", head=head % "dead", status=0)
    run_steps("wait: 59 lines", step % "", head=head % "sound", status=1)


def test_a_running_board_is_judged_as_its_trace_is():
    write_rules("name: low, width: SCL low, min: 6 us", "name: high, width: SCL high, min: 4 us",
                head="include: i2c-bus\n")
    command = ["exec", "mb86s02", "--virtual-time", "--rules", "r.yaml", "--trace", "bus.vcd",
               "--pins", "SCL", "--log", "log.jsonl"]
    host = ["--", "sh", "-c", "/usr/sbin/i2cget -y $CAMSIM_I2C_BUS 0x61 7"]
    # At 100 kHz, SCL is low for 5.2 us in each of 38 clocks.
    errors = camsim(*command, "--strict", *host, status=1).stderr
    assert "timing.low (38 times)" in errors and "timing rules: 1 passed, 1 failed" in errors
    assert judge(dump="bus.vcd", status=1)["low"]["violations"] == 38
    events = [json.loads(line) for line in Path("log.jsonl").read_text().splitlines()]
    assert [event["rule"] for event in events if event["kind"] == "misuse"] == ["timing.low"] * 3
    camsim(*command, *host)
    camsim(*command, "--strict", "--allow", "timing.low", *host)


def test_a_host_that_says_nothing_does_not_pass_the_rules_of_its_bus():
    done = camsim("exec", "mb86s02", "--rules", "i2c-fast", "--strict", "--", "true", status=1)
    assert "not everything was judged" in done.stderr
