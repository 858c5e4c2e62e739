"""Sound waveforms made from a seed, and the ways in which one can be damaged.

Times are whole ticks, and levels are "0", "1", "x" or "z". Each kind of damage is a function
`(random, dump, least) -> Damage`, which leaves `dump` as it is. `least` is the smallest move or
loss of time that counts; a pulse that is added or lost may be of any width.
"""

import math
from pathlib import Path
from typing import NamedTuple

OTHER = {"0": "1", "1": "0"}


class Dump(NamedTuple):
    pins: dict  # {name: [(time, level), ...]}, in order of time. The first level is at time 0.
    end: int  # The last tick, at which a pin may still change.


class Damage(NamedTuple):
    dump: Dump
    pin: str  # None if it concerns them all.
    at: int  # The first tick at which the two dumps differ.


def write_dump(path, dump, timescale="1ns"):
    """As a VCD. Changes of one pin at one tick keep their order, and make a pulse of no width."""
    lines = [f"$timescale {timescale} $end"]
    lines += [f"$var wire 1 p{n} {name} $end" for n, name in enumerate(dump.pins)]
    lines.append("$enddefinitions $end")
    changes = [(time, f"{level}p{n}") for n, pin in enumerate(dump.pins.values())
               for time, level in pin]
    now = None
    for time, change in sorted(changes, key=lambda one: one[0]):
        lines += [change] if time == now else [f"#{time}", change]
        now = time
    if now != dump.end:
        lines.append(f"#{dump.end}")
    Path(path).write_text("\n".join(lines) + "\n")


def sound_dump(random, names=("A", "B", "C"), end=2000, shortest=4):
    """Each pin is a clock, bursts of pulses or irregular, with at least four edges. No level
    lasts less than `shortest`, and `end` must be at least 200 times that."""
    def lengths():
        kind = random.choice(["clock", "bursts", "irregular"])
        high, low = (random.randint(shortest, 8 * shortest) for _ in range(2))
        while True:
            if kind == "irregular":
                yield random.randint(shortest, 20 * shortest)
            elif kind == "clock":
                yield from (high, low)
            else:
                yield random.randint(10 * shortest, 40 * shortest)
                yield from [high, low] * random.randint(1, 5) + [high]

    pins = {}
    for name in names:
        changes = pins[name] = [(0, random.choice("01"))]
        for length in lengths():
            time, level = changes[-1]
            if time + length > end:
                break
            changes.append((time + length, OTHER[level]))
    return Dump(pins, end)


def captured(dump, ppm=0, sample=1, delay=0, wander=lambda time: 0):
    """As an analyser records it that starts `delay` ticks early, samples every `sample` ticks, and
    has a clock that is `ppm` fast. `wander` gives further ticks to add to a time."""
    def seen(time):
        return math.ceil((time + delay + wander(time)) * (1 + ppm / 1e6) / sample) * sample

    return Dump({name: [changes[0]] + [(seen(time), level) for time, level in changes[1:]]
                 for name, changes in dump.pins.items()}, seen(dump.end))


def somewhere(random, first, last):
    """Faults hide at the ends, so half of the choices are at an end or next to it."""
    if random.random() < 0.5:
        return random.randint(first, last)
    return min(max(random.choice([first, first + 1, last - 1, last, last]), first), last)


def with_pin(dump, pin, changes, at):
    return Damage(Dump({**dump.pins, pin: changes}, dump.end), pin, at)


def with_pulse(random, dump, level_for, narrowest):
    """A pulse within one level of a pin, which may end at the last tick."""
    pin = random.choice(list(dump.pins))
    changes = dump.pins[pin]
    limits = [time for time, _ in changes[1:]] + [dump.end + 1]
    roomy = [n for n, limit in enumerate(limits) if limit - changes[n][0] - 2 >= narrowest]
    n = roomy[somewhere(random, 0, len(roomy) - 1)]
    (since, level), last = changes[n], limits[n] - 1
    width = somewhere(random, narrowest, last - since - 1)
    start = somewhere(random, since + 1, last - width)
    pulse = [(start, level_for(level)), (start + width, level)]
    return with_pin(dump, pin, changes[:n + 1] + pulse + changes[n + 1:], start)


def move_edge(random, dump, least=1):
    """By `least` or more, and not as far as the pin's next edge."""
    moves = []
    for pin, changes in dump.pins.items():
        times = [time for time, _ in changes] + [dump.end + 1]
        moves += [(times[n], pin, n, way, room) for n in range(1, len(changes)) for way in (-1, 1)
                  if (room := abs(times[n + way] - times[n]) - 1) >= least]
    time, pin, n, way, room = sorted(moves)[somewhere(random, 0, len(moves) - 1)]
    changes = list(dump.pins[pin])
    changes[n] = (time + way * somewhere(random, least, room), changes[n][1])
    return with_pin(dump, pin, changes, min(time, changes[n][0]))


def lose_pulse(random, dump, least=1):
    pin = random.choice(list(dump.pins))
    changes = dump.pins[pin]
    n = somewhere(random, 1, len(changes) - 2)
    return with_pin(dump, pin, changes[:n] + changes[n + 2:], changes[n][0])


def add_pulse(random, dump, least=1):
    """One tick wide or more."""
    return with_pulse(random, dump, OTHER.get, 1)


def add_pulse_of_no_width(random, dump, least=1):
    pin = random.choice(list(dump.pins))
    at = somewhere(random, 0, dump.end)
    before = [change for change in dump.pins[pin] if change[0] <= at]
    pulse = [(at, OTHER[before[-1][1]]), (at, before[-1][1])]
    return with_pin(dump, pin, before + pulse + dump.pins[pin][len(before):], at)


def add_stretch_of_x(random, dump, least=1):
    """Within one level, or over several edges."""
    if random.random() < 0.5:
        return with_pulse(random, dump, lambda level: "x", 1)
    pin = random.choice(list(dump.pins))
    changes = dump.pins[pin]
    start = somewhere(random, 1, dump.end - 1)
    stop = somewhere(random, start + 1, dump.end)
    level = [level for time, level in changes if time <= stop][-1]
    return with_pin(dump, pin, [one for one in changes if one[0] < start]
                    + [(start, "x"), (stop, level)]
                    + [one for one in changes if one[0] > stop], start)


def stop_pin(random, dump, least=1):
    """It loses a whole pulse, or an edge that is `least` or more before the end."""
    pin = random.choice(list(dump.pins))
    changes = dump.pins[pin]
    last = len(changes) - (1 if dump.end - changes[-1][0] >= least else 2)
    n = somewhere(random, 1, last)
    return with_pin(dump, pin, changes[:n], changes[n][0])


def cut_end(random, dump, least=1):
    """The dump ends `least` or more before its last edge."""
    end = somewhere(random, 1, max(changes[-1][0] for changes in dump.pins.values()) - least)
    pins = {name: [one for one in changes if one[0] <= end] for name, changes in dump.pins.items()}
    return Damage(Dump(pins, end), None, end + 1)


# A pulse of no width is not among these, as no edge shows it.
DAMAGES = [move_edge, lose_pulse, add_pulse, stop_pin, add_stretch_of_x, cut_end]
