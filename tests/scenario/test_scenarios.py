import re
import xml.etree.ElementTree as xml
from pathlib import Path

import pytest

from support import SOURCE, camsim


def scenario(board, *steps, name="s.yaml", head=""):
    Path(name).write_text(f"board: {board}\n{head}steps:\n" + "".join(f"  - {s}\n" for s in steps))
    return name


def test_one_clock_fails_readably():
    Path("late.yaml").write_text("eia.xsub_rise: 81\n")
    done = camsim("run", SOURCE / "scenarios/cxd1261", "--profile", "late.yaml", status=1)
    assert re.search(r"\.yaml:\d+: at 0\.\d+ s: the waveform differs from", done.stdout)
    assert re.search(r"XSUB rises 1 clock late from field 1, line \d+; \d+ times", done.stdout)


@pytest.mark.parametrize("board, step, expected, seen", [
    ("ss11x", "serial: {send: 05 01 0F 23 02, expect: 03 76 35}", "03 76 35", "03 76 34"),
    ("ss11x", "serial: {send: 05 01 0F 23 02, expect: 03 76}", "03 76", "03 76 34"),
    ("ss11x", "serial: {send: 05 01 0F 23 02, expect: 03, within: 1 ms}", "03", "nothing"),
    ("ss11x", "serial: {send: 00, expect: none}", "nothing", "F0"),
    ("mb86s02", "i2c: {address: 0x61, write: 07, expect: 08}", "08", "B0"),
    ("mb86s02", "i2c: {address: 0x60, write: 07}", "ok", "address-nack"),
    ("cxd1261", "expect: {probe: ENB, below: 1, within: 1 ms}", "below 1, within 1 ms", "1"),
    ("cxd1261", "expect: {probe: HD, equals: 1, within: 1 line, for: 1 line}",
     "1, within 1 line, for 1 line", "0"),
])
def test_a_failure_says_where_when_and_what(board, step, expected, seen):
    done = camsim("run", scenario(board, "wait: 200 ms", step), status=1)
    assert re.search(rf"s\.yaml:4: at 0\.2\d+ s: .*\n +expected: {expected}\n +seen: +{seen}\n",
                     done.stdout)


@pytest.mark.parametrize("step, cause", [
    ("wiat: 1 s", "unknown step 'wiat'; did you mean 'wait'"),
    ("expect: {probe: HD, abvoe: 1}", "did you mean 'above'"),
    ("expect: {probe: HD}", "nothing is expected"),
    ("set: {HD: 1}", "HD can be read, but not set"),
    ("wait: 3", "needs a unit"),
    ("serial: {send: 00}", "no serial port"),
])
def test_bad_input_is_refused_before_anything_runs(step, cause):
    done = camsim("run", scenario("cxd1261", "wait: 700 hours", step), status=2)
    assert "s.yaml:4: " in done.stderr and cause in done.stderr


def test_update_writes_goldens():
    step = "waveform: {pins: [HD, XSUB], for: 1 field, golden: g/shutter.vcd}"
    assert "--update" in camsim("run", scenario("cxd1261", step), status=1).stdout
    assert "updated" in camsim("run", "s.yaml", "--update").stdout
    assert "updated" not in camsim("run", "s.yaml", "--update").stdout
    camsim("run", "s.yaml")
    camsim("run", scenario("cxd1261", step, head="set: {ENB: 0}\n"), status=1)
    done = camsim("run", scenario("cxd1261", step.replace("HD", "HD, VD")), status=1)
    assert "the golden lacks VD" in done.stdout


def test_jobs_and_junit():
    for n in range(6):
        scenario("cxd1261", f"expect: {{probe: ENB, equals: {n % 2}}}", name=f"{n}.yaml",
                 head=f'name: "<{n}> & \\x01"\n')
    done = camsim("run", ".", "-j", "4", "--junit", "r.xml", status=1)
    assert done.stdout == camsim("run", ".", "-j", "1", status=1).stdout
    assert done.stdout.endswith("3 passed, 3 failed\n")
    cases = xml.parse("r.xml").findall(".//testcase")
    assert [case.get("name")[:5] for case in cases] == [f"<{n}> &" for n in range(6)]
    assert [case.find("failure") is None for case in cases] == [False, True] * 3


def test_a_failed_waveform_leaves_its_trace_and_a_chart():
    step = "waveform: {pins: [HD, XSUB], for: 1 field, golden: g.pulses}"
    camsim("run", scenario("cxd1261", step), "--update")
    camsim("run", scenario("cxd1261", step, head="set: {ED2: 0}\n"), "--out", "out", status=1)
    (trace,), (chart,) = Path("out").rglob("*.vcd"), Path("out").rglob("*.svg")
    assert "XSUB (B)" in set(xml.parse(chart).getroot().itertext())
    camsim("trace", "cxd1261", "--set", "ED2=0", "--for", "1field", "-o", "expected.vcd")
    camsim("diff", "expected.vcd", trace, "--tolerance", "1ns")


def test_measure_and_check_steps_fail_with_figures():
    step = "measure: {quantity: width, pin: SYNC, above: 4.6 us, for: 1 field%s}"
    assert "seen:     0.0000023" in camsim("run", scenario("cxd1261", step % ""), status=1).stdout
    camsim("run", scenario("cxd1261", step % ", typical: true"))
    done = camsim("run", scenario("cxd1261", "check: {against: ccir, for: 30 lines}"), status=1)
    assert "hd-period: expected 63.936 us to 64.064 us; seen 63.55" in done.stdout


def test_sweeps_and_shards():
    scenario("mb86s02", "expect: {probe: A_LEVEL, below: $limit}",
             head="sweep: {A_LEVEL: {from: 10, to: 0x1E, step: 10}, limit: [15, 35]}\n")
    whole = camsim("run", "s.yaml", status=1).stdout
    assert re.findall(r"FAIL .*\[(.*)\]", whole) == ["A_LEVEL=20, limit=15", "A_LEVEL=30, limit=15"]
    shards = [camsim("run", "s.yaml", "--shard", f"{n}/2", status=2 - n).stdout for n in (1, 2)]
    cases = [sorted(re.findall(r"\[.*\]", text)) for text in (whole, "".join(shards))]
    assert cases[0] == cases[1] and len(cases[0]) == 6


def test_shipped_goldens_are_small():
    sizes = [path.stat().st_size for path in SOURCE.glob("scenarios/*/goldens/*.pulses")]
    assert sizes and max(sizes) < 10_000


def test_update_warns_when_cases_write_one_golden():
    Path("s.yaml").write_text("board: cxd1261\nsweep: {D1: [0, 1], n: [1]}\nsteps:\n"
                              "  - waveform: {pins: [HD], for: 3 lines, golden: w$n.vcd}\n")
    assert "more than one case" in camsim("run", "--update", "s.yaml").stderr


def test_a_swept_name_is_set_although_a_longer_variable_starts_with_it():
    Path("s.yaml").write_text("board: cxd1261\nsweep: [{lux: 5, lux_wanted: 5}]\nsteps:\n"
                              "  - expect: {probe: lux, equals: $lux_wanted}\n")
    assert "1 passed" in camsim("run", "s.yaml").stdout


def test_a_key_that_does_nothing_is_pointed_out():
    Path("s.yaml").write_text("board: cxd1261\nsteps:\n  - picture: {psnr: 45, above: -1}\n")
    assert "s.yaml:3: 'psnr' has no effect without 'golden'" in camsim("run", "s.yaml").stdout
