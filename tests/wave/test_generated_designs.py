"""Seeded designs with awkward names: each equals itself and its FST, and any change is found."""

import random
from pathlib import Path

import pytest

from support import camsim, run
from waveforms import diff, differences

SCOPES = ["u1", "u11", "U1", "dut", "TOP", "gen[1]", "\\a+b"]
NAMES = ["q", "Q", "c0", "C0", "x", "x1", "x11", "x110", "\\x[1]", "\\a.b", "\\q", "mem[1]", "$t"]
TEXTS = ["idle", "Idle", "a\\040b", "0", "1", "\\344", "r1"]
REALS = ["0", "1", "-1", "0.1", "0.1000000000000001", "1e-300", "123456789.125"]


class Design:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.variables = []  # (kind, width), by code.
        self.paths = {}  # (code, bit from the left): the paths that it goes by.
        self.header = self.scope("", 3)
        self.times = sorted({0, *(self.random.randrange(200) for _ in range(8))})
        self.values = {(time, code): self.value(code) for time in self.times
                       for code in range(len(self.variables))
                       if time == 0 or self.random.random() < 0.4}

    def scope(self, above, depth):
        lines = [self.variable(above, name)
                 for name in self.random.sample(NAMES, self.random.randint(2, 6))]
        for name in self.random.sample(SCOPES, self.random.randint(0, depth)):
            lines += [f"$scope module {name} $end", *self.scope(f"{above}{name}.", depth - 1),
                      "$upscope $end"]
        return lines

    def variable(self, above, name):
        if not self.variables or self.random.random() < 0.8:
            kind = self.random.choice(["wire"] * 4 + ["string", "real"])
            width = self.random.choice([1, 1, 2, 12]) if kind == "wire" else 1
            self.variables.append((kind, width))
            code = len(self.variables) - 1
        else:
            code = self.random.randrange(len(self.variables))
        kind, width = self.variables[code]
        left, step = self.random.choice([-3, 0, 1, 11]), self.random.choice([-1, 1])
        for bit in range(width):
            index = f"[{left + step * bit}]" if width > 1 else ""
            self.paths.setdefault((code, bit), set()).add(f"tb.{above}{name}{index}")
        bits = f" [{left}:{left + step * (width - 1)}]" if width > 1 else ""
        return f"$var {kind} {width} v{code} {name}{bits} $end"

    def value(self, code):
        kind, width = self.variables[code]
        if kind == "wire":
            return [self.random.choice("0011xz") for _ in range(width)]
        return [self.random.choice(TEXTS if kind == "string" else REALS)]

    def write(self, name, tops=("tb",)):
        lines = ["$timescale 1ns $end", *(f"$scope module {top} $end" for top in tops),
                 *self.header, *["$upscope $end"] * len(tops), "$enddefinitions $end"]
        for time in self.times:
            lines.append(f"#{time}")
            for code, (kind, width) in enumerate(self.variables):
                if value := "".join(self.values.get((time, code), "")):
                    scalar = kind == "wire" and width == 1
                    mark = {"wire": "b", "string": "s", "real": "r"}[kind]
                    lines.append(f"{value}v{code}" if scalar else f"{mark}{value} v{code}")
        Path(name).write_text("\n".join(lines) + "\n")

    def change_one_value(self):
        """Returns its time, and the paths of what has changed."""
        (time, code), value = self.random.choice(sorted(self.values.items()))
        bit = self.random.randrange(len(value))
        old = value[bit]
        while value[bit] == old:
            value[bit] = self.value(code)[0]
        return time, self.paths[code, bit]


@pytest.mark.parametrize("seed", range(60))
def test_a_design(seed):
    design = Design(seed)
    tops = design.random.choice([["TOP"], ["TOP", "tb"], []])
    design.write("a.vcd")
    design.write("moved.vcd", tops)
    run("vcd2fst", "a.vcd", "a.fst")
    for twin in "a.vcd", "a.fst", "moved.vcd":
        assert sum(diff("a.vcd", twin, "--strict")["compared"].values()) == len(design.paths)

    for _ in range(3):
        time, paths = design.change_one_value()
        design.write("b.vcd")
        design.write("moved.vcd", tops)
        run("vcd2fst", "b.vcd", "b.fst")
        for changed in "b.vcd", "b.fst", "moved.vcd":
            [(path, first)] = differences("a.vcd", changed).items()
            assert path in paths and first == time
        design.write("a.vcd")
    camsim("measure", "a.fst", "--all")
