"""Runs with random traffic and a random profile, as an analyser would have caught them."""

import json
import os
import random
import re
import subprocess
from pathlib import Path

import pytest

from captured_runs import capture, counted, decode, differences, said
from random_hosts import HOSTS
from support import CAMSIM, camsim

# For a longer search: CAPTURE_SEEDS=30 CAPTURE_FLIPS=500
SEEDS = range(int(os.environ.get("CAPTURE_SEEDS", 1)))
FLIPS = int(os.environ.get("CAPTURE_FLIPS", 12))


@pytest.mark.parametrize("with_vd", [True, False])
@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", HOSTS)
def test_decode_gives_the_runs_own_log_and_compare_finds_nothing(kind, seed, with_vd):
    pins = [pin for pin in kind.pins if with_vd or pin != "VD"]
    seen = capture(kind, 10 * seed + with_vd, lambda host: host.chat(60), pins)

    # It needs neither the profile nor the light.
    log = decode(seen.board, "capture.vcd")
    for what in ("exchange", "misuse"):
        whole = said([event for event in seen.log if event["time"] > seen.start + 0.05], what)
        ours = said(log, what)
        assert len(ours) >= len(whole) and ours == said(seen.log, what)[-len(ours) or None:]
    assert len(said(log, "exchange")) > 20 and said(log, "misuse")
    if with_vd and "TXD" in pins and seen.board != "mcb100":
        last = [[event for event in each if event["kind"] == "exchange"][-1]["time"]
                for each in (log, seen.log)]
        assert last[0] == pytest.approx(last[1] - seen.start, rel=3e-4, abs=1e-4)

    *log, verdict = decode(seen.board, "capture.vcd", "--compare", "--profile", "true.profile.yaml",
                           "--record", "seen.yaml")
    assert not counted(log) and verdict["compared"] > 20
    camsim("run", "seen.yaml")


def reply_bytes(text):
    """Where each byte of the camera's stands in a plain log."""
    return [byte.start() + run.start() for run in re.finditer(r"<( [0-9A-F]{2}\b)+", text)
            for byte in re.finditer("[0-9A-F]{2}", run[0])
            if " spi > 00" in (line := text[text.rfind("\n", 0, run.start()):run.start()])
            or " spi " not in line]


@pytest.mark.parametrize("kind", HOSTS)
def test_compare_finds_any_one_changed_bit(kind):
    seen = capture(kind, 3, lambda host: (host.survey(), host.chat(12)), start=0)
    options = "--compare", "--untouched", "--profile", "true.profile.yaml"
    text = camsim("decode", seen.board, "capture.vcd", "--bytes").stdout
    Path("same.log").write_text(text)
    same = decode(seen.board, "same.log", *options)
    assert not counted(same)

    dice = random.Random(5)
    places = reply_bytes(text)
    found = 0
    for place in dice.sample(places, min(FLIPS, len(places))):
        wrong = int(text[place:place + 2], 16) ^ 1 << dice.randrange(8)
        Path("wrong.log").write_text(f"{text[:place]}{wrong:02X}{text[place + 2:]}")
        done = subprocess.run([CAMSIM, "decode", seen.board, "wrong.log", "--json", *options],
                              capture_output=True, text=True)
        log = [json.loads(line) for line in done.stdout.splitlines()]
        # What the light decides is listed, and not counted.
        assert differences(log) != differences(same), text[text.rfind("\n", 0, place):place + 2]
        assert done.returncode == (1 if counted(log) else 0)
        found += done.returncode
    assert found >= 0.6 * min(FLIPS, len(places))


@pytest.mark.parametrize("kind", HOSTS)
def test_fit_recovers_the_profile(kind):
    seen = capture(kind, 4, lambda host: (host.survey(), host.chat(10)),
                   [pin for pin in kind.pins if pin != "VD"],
                   start=random.Random(4).uniform(0, 0.04))
    camsim("decode", seen.board, "capture.vcd", "--compare", "--untouched", status=1)

    found = json.loads(camsim("fit", seen.board, "capture.vcd", "--untouched", "--json",
                              "-o", "fitted.yaml").stdout)
    changed = {name for name, number in found["numbers"].items()
               if number["fitted"] != number["model"]}
    assert changed <= set(seen.profile)
    for name, value in seen.profile.items():
        if name in changed or name in found["numbers"]:
            number = found["numbers"][name]
            assert number["least"] <= value <= number["most"] <= number["least"] + 80, name
        else:
            assert (name, value) in [("version", 0x10)]
    camsim("decode", seen.board, "capture.vcd", "--compare", "--untouched", "--profile",
           "fitted.yaml")
