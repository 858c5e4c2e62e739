"""examples/rules: its rule file and its assertions in Verilog find the same violations."""

import json
import re
import shutil
from collections import defaultdict

import pytest

from support import CAMSIM, SOURCE, camsim, run

EXAMPLE = SOURCE / "examples/rules"
TIMES_REPORTED = 10  # `check` counts all of a rule's violations, and gives the times of the first.

RULES_BROKEN_BY = {
    "+narrow_rg": {"reset-gate"},
    "+lost_rg": {"pixel", "sequence"},
    "+early_shp": {"sample", "quiet-reset"},
    "+late_shp": {"sample"},
    "+early_shd": {"sequence"},
    "+long_line": {"line"},
    "+short_hd": {"hd"},
    "+late_xv2": {"overlap"},
    "+early_h1": {"h-at-rest"},
    "+lost_line": {"frame"},
    "+narrow_adclk": {"adc-clock"},
    "+slow_adc": {"data-setup"},
    "+fast_adc": {"data-hold"},
}


@pytest.fixture(autouse=True)
def example():
    shutil.copytree(EXAMPLE, ".", dirs_exist_ok=True)


def found_by_assertions(fault):
    """Simulates the design, which writes sensor.vcd. For each broken rule: how often, and when."""
    output = run("make", "icarus", f"ARGS={fault}").stdout
    times = defaultdict(list)
    for rule, nanoseconds in re.findall(r"(\S+) is violated at (\d+) ns", output):
        times[rule].append(int(nanoseconds))
    return {rule: (len(at), pytest.approx(at[:TIMES_REPORTED])) for rule, at in times.items()}


def check(status):
    return json.loads(camsim("check", "sensor.vcd", "--rules", "sensor.rules.yaml", "--strict",
                             "--json", status=status).stdout)["rules"]


def found_by_rules():
    """For each rule that sensor.vcd breaks: how often, and when."""
    return {name: (rule["violations"], [one["at"] * 1e9 for one in rule["first_violations"]])
            for name, rule in check(status=1).items() if rule["verdict"] != "pass"}


def test_the_sound_design_passes_both():
    assert found_by_assertions(fault="") == {}
    passed = {name for name, rule in check(status=0).items() if rule["verdict"] == "pass"}
    assert passed == set().union(*RULES_BROKEN_BY.values()), "each rule has a fault that breaks it"


@pytest.mark.parametrize("fault", RULES_BROKEN_BY)
def test_a_fault_breaks_the_same_rules_as_often_and_at_the_same_times(fault):
    expected = found_by_assertions(fault)
    assert expected.keys() == RULES_BROKEN_BY[fault]
    assert found_by_rules() == expected


def test_make_check_fails_on_a_fault():
    run("make", "check", f"CAMSIM={CAMSIM}")
    assert "FAIL" in run("make", "check", f"CAMSIM={CAMSIM}", "ARGS=+long_line", status=2).stdout
