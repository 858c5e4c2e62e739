"""diff passes sound dumps, and sees every kind of damage to one. DAMAGE_SEEDS tries more seeds."""

import os
from random import Random

import pytest

from damage import DAMAGES, Dump, add_pulse_of_no_width, captured, sound_dump, write_dump
from waveforms import diff

SEEDS = range(int(os.environ.get("DAMAGE_SEEDS", 12)))


def stretched(dump, factor):
    return Dump({name: [(time * factor, level) for time, level in changes]
                 for name, changes in dump.pins.items()}, dump.end * factor)


def exact(random, dump):
    return dump, [], 1, lambda dump: dump


def tolerant(random, dump):
    """The tolerance may be wider than many pulses, and each edge is up to a tick early."""
    tolerance = random.choice([1, 3, 10, 25])

    def early(dump):
        return Dump({name: [(time - (time * 7 % 3 == 1 and 2 < time), level)
                            for time, level in changes] for name, changes in dump.pins.items()},
                    dump.end)

    return dump, ["--tolerance", f"{tolerance}ns"], tolerance + 2, early


def drifting(random, dump):
    """Ticks become 10 us, so the drift comes to as many as 200 samples."""
    ppm = random.uniform(-100, 100)
    return (stretched(dump, 10_000), ["--drift", "100ppm", "--tolerance", "10ns"], 1,
            lambda dump: captured(stretched(dump, 10_000), ppm, 10))


@pytest.mark.parametrize("way", [exact, tolerant, drifting])
def test_sound_dumps_pass_and_damaged_ones_fail(way):
    for seed in SEEDS:
        random = Random(seed)
        sound = sound_dump(random, end=4000, shortest=8)
        golden, options, least, record = way(random, sound)
        write_dump("a.vcd", golden)
        write_dump("b.vcd", record(sound))
        assert diff("a.vcd", "b.vcd", "--strict", *options, status=None)["passed"], seed
        for kind in *DAMAGES, add_pulse_of_no_width:
            damage = kind(random, sound, least)
            write_dump("b.vcd", record(damage.dump))
            files = random.sample(["a.vcd", "b.vcd"], 2)
            strict = ["--strict"] * (kind is add_pulse_of_no_width or way is tolerant)
            verdict = diff(*files, *options, *strict, status=None)
            blamed = [one["name"] for one in verdict["differences"]]
            case = seed, kind.__name__, damage.pin, damage.at, files, options
            assert not verdict["passed"], case
            assert blamed == [damage.pin] if damage.pin else verdict["early_end"], case
            if way is exact and damage.pin:
                assert round(verdict["differences"][0]["first"] * 1e9) == damage.at, case
