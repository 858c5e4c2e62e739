"""Small waveform files, and what diff and measure say of them."""

import json
import subprocess
from pathlib import Path

from support import CAMSIM, SOURCE, camsim

CASES = SOURCE / "tests/wave/cases"


def write_vcd(name, paths, body, timescale="1ns"):
    """`paths` has "tb.u.q", or "4 tb.d [3:0]" for a vector. Their codes are a, b, c and so on."""
    lines = [f"$timescale {timescale} $end"]
    for code, path in zip("abcdefghijklmnop", paths):
        width, path = path.split(" ", 1) if path[0].isdigit() else (1, path)
        *scopes, leaf = path.split(".")
        lines += [f"$scope module {scope} $end" for scope in scopes]
        lines += [f"$var wire {width} {code} {leaf} $end"] + ["$upscope $end"] * len(scopes)
    Path(name).write_text("\n".join(lines) + f"\n$enddefinitions $end\n{body}\n")


def diff(*arguments, status=0):
    """With a status of None, the files may be the same or differ."""
    if status is None:
        done = subprocess.run([CAMSIM, "diff", *arguments, "--json"], capture_output=True)
        assert done.returncode in (0, 1), done.stderr
        return json.loads(done.stdout)
    return json.loads(camsim("diff", *arguments, "--json", status=status).stdout)


def differences(*arguments):
    """{path in A: first time in ns}"""
    return {one["a"]: round(one["first"] * 1e9, 3)
            for one in diff(*arguments, status=1)["differences"]}


def pulses(*arguments):
    """{pin: (count, level, width in ns)} for the pins that have a whole pulse."""
    pins = json.loads(camsim("measure", *arguments, "--json").stdout)["pins"]
    return {name: (pin["pulses"], pin["level"], round(pin["width"] * 1e9, 3))
            for name, pin in pins.items() if pin["width"] is not None}
