"""Small dumps and rule files, and what check says of them."""

import json
from pathlib import Path

from support import camsim


def pulses(first, width, period, count, idle=0):
    """A pin's changes, as [(ns, level)]."""
    return [(0, idle)] + [change for n in range(count) for change in (
        (first + n * period, 1 - idle), (first + n * period + width, idle))]


def write_dump(pins, end, name="w.vcd"):
    """A level is 0, 1, "x" or "z"; or for a vector such as "D[7:0]", its bits as text."""
    lines = ["$timescale 1ns $end"]
    changes = []
    for code, (pin, levels) in enumerate(pins.items()):
        width = len(str(levels[0][1]))
        lines.append(f"$var wire {width} w{code} {pin} $end")
        changes += [(at, f"b{level} w{code}" if width > 1 else f"{level}w{code}")
                    for at, level in levels]
    lines.append("$enddefinitions $end")
    lines += [f"#{at} {change}" for at, change in sorted(changes, key=lambda one: one[0])]
    Path(name).write_text("\n".join(lines) + f"\n#{end}\n")


def write_rules(*rules, head="", name="r.yaml"):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(head + "rules:\n" + "".join(f"  - {{{rule}}}\n" for rule in rules))


def judge(*options, status, dump="w.vcd", rules="r.yaml"):
    """{rule: its entry in --json}"""
    done = camsim("check", dump, "--rules", rules, "--json", *options, status=status)
    return json.loads(done.stdout)["rules"]


def verdicts(*options, **keywords):
    return {name: rule["verdict"] for name, rule in judge(*options, **keywords).items()}


def times_of(rule):
    """Of the first violations, in ns."""
    return [round(violation["at"] * 1e9) for violation in rule["first_violations"]]
