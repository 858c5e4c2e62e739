"""EVR0 to EVR2 in traces. The notes' 3.9.1 has them linear from 0 to 3.3 V."""

import re
from pathlib import Path

import pytest
from pytest import approx

from support import camsim, run

CHANGES = ["--set", "AEHOLD=1", "--at", "300ms:EVR2CNT=0x33", "--at", "310ms:EVR2CNT=0xFF",
           "--at", "320ms:EVR2STB=1", "--at", "330ms:EVR2STB=0", "--at", "340ms:fault.power_off=1"]


def reals_in(text, name):
    """[(tick, volts), ...]"""
    code = re.search(rf"\$var real 64 (\S+) {name} ", text)[1]
    changes = []
    for line in text.split("$enddefinitions $end")[1].splitlines():
        if line.startswith("#"):
            tick = int(line[1:])
        elif line.startswith("r") and line.split()[1] == code:
            changes.append((tick, float(line.split()[0][1:])))
    return changes


def traced(name, pins, *options):
    camsim("trace", "ss11x", "--pins", pins, "--timescale", "1us", "-o", name, *options)
    return run("fst2vcd", name).stdout if name.endswith(".fst") else Path(name).read_text()


@pytest.mark.parametrize("name", ["t.vcd", "t.fst"])
@pytest.mark.parametrize("pins", ["evr2", "HD,EVR*,VD"])
def test_a_trace_has_each_change_at_its_time(name, pins):
    text = traced(name, pins, "--from", "305ms", "--for", "50ms", *CHANGES)
    assert reals_in(text, "EVR2") == [(0, approx(0.66)), (5000, approx(3.3)), (15000, 0),
                                      (25000, approx(3.3)), (35000, 0)]
    camsim("diff", name, name)


def test_evr0_rises_field_by_field_in_the_dark():
    changes = reals_in(traced("t.vcd", "EVR0", "--set", "lux=1", "--for", "60fields"), "EVR0")
    ticks, volts = zip(*changes[1:])
    assert len(volts) > 3 and list(volts) == sorted(volts) and volts[-1] > 2
    assert all(tick * 59.94e-6 == approx(round(tick * 59.94e-6), abs=0.01) for tick in ticks)


def test_voltages_are_traced_only_on_request_and_where_the_format_has_them():
    assert "real" not in traced("t.vcd", "all", "--for", "1line")
    assert "EVR1" not in traced("t.vcd", "EVR*", "--ignore", "EVR1", "--for", "1line")
    done = camsim("trace", "ss11x", "--pins", "EVR0", "--for", "1line", "-o", "t.pulses", status=2)
    assert "use .vcd or .fst" in done.stderr
