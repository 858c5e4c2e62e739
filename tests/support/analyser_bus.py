"""Buses as a logic analyser samples them, and what camsim and sigrok make of that."""

import re
import zipfile
from dataclasses import dataclass, field

import numpy as np

from support import camsim, run


class Wire:
    """Its levels in seconds. It starts high."""

    def __init__(self):
        self.times, self.levels = [-1.0], [1]

    def set(self, time, level):
        self.times.append(time)
        self.levels.append(int(level))

    def send(self, time, data, baud, parity=None, stop=1):
        """Serial bytes, back to back. Returns when they end."""
        for byte in data:
            bits = [byte >> n & 1 for n in range(8)]
            check = [] if parity is None else [(sum(bits) + parity) % 2]
            for bit in [0, *bits, *check, stop]:
                self.set(time, bit)
                time += 1 / baud
        self.set(time, 1)
        return time


def send_i2c(scl, sda, time, messages, hertz):
    """A message is an address byte and data, and how many of these bytes are acknowledged."""
    quarter = 0.25 / hertz

    def step(wire, level, quarters=1):
        nonlocal time
        wire.set(time, level)
        time += quarters * quarter

    for number, (data, acknowledged) in enumerate(messages):
        if number > 0:
            step(sda, 1)
            step(scl, 1, 2)
        step(sda, 0, 2)
        step(scl, 0)
        for place, byte in enumerate(data):
            for bit in [byte >> n & 1 for n in range(7, -1, -1)] + [place >= acknowledged]:
                step(sda, bit)
                step(scl, 1, 2)
                step(scl, 0)
    step(sda, 0)
    step(scl, 1, 2)
    step(sda, 1, 2)
    return time


def send_spi(wires, time, sent, received, hertz):
    half = 0.5 / hertz
    wires["XCS"].set(time, 0)
    for out, back in zip(sent, received):
        time += 2 * half
        for n in range(8):
            for name, level in ("SCK", 0), ("SI", out >> n & 1), ("SO", back >> n & 1):
                wires[name].set(time, level)
            wires["SCK"].set(time + half, 1)
            time += 2 * half
    wires["XCS"].set(time, 1)
    return time + 2 * half


def sampled(wires, rate, end, start=0.0):
    times = start + np.arange(int((end - start) * rate)) / rate
    return {name: np.array(wire.levels, np.uint8)[np.searchsorted(wire.times, times, "right") - 1]
            for name, wire in wires.items()}


def add_spikes(samples, random, count):
    """Each is one sample long, and they are spread over the whole capture."""
    for levels in samples.values():
        stretch = len(levels) // count
        for n in range(count):
            levels[n * stretch + random.randrange(stretch // 4, stretch)] ^= 1


def write_session(path, samples, rate):
    probes = "".join(f"probe{n + 1}={name}\n" for n, name in enumerate(samples))
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("version", "2")
        archive.writestr("metadata", f"[device 1]\ncapturefile=logic-1\ntotal probes={len(samples)}"
                                     f"\nsamplerate={rate} Hz\n{probes}unitsize=1\n")
        archive.writestr("logic-1-1",
                         sum(levels << n for n, levels in enumerate(samples.values())).tobytes())
    return path


def write_changes(path, samples, rate):
    """As Saleae exports raw data: only the changes, and no rate."""
    table = np.array(list(samples.values())).T
    rows = [0, *np.flatnonzero((table[1:] != table[:-1]).any(axis=1)) + 1, len(table) - 1]
    with open(path, "w") as file:
        print("Time [s]", *samples, sep=",", file=file)
        for row in rows:
            print(f"{row / rate:.9f}", *table[row], sep=",", file=file)
    return path


@dataclass
class Decoded:
    text: str
    notes: str
    # The lines of traffic, without their times and clock rates.
    lines: list[str] = field(default_factory=list)
    starts: list[float | None] = field(default_factory=list)
    # The arrow, the byte as it is written, and its baud rate.
    serial: list[tuple[str, str, int | None]] = field(default_factory=list)

    def sent(self, arrow):
        return " ".join(byte for way, byte, _ in self.serial if way == arrow)

    def runs(self):
        """The serial bytes, with an arrow at each turn."""
        turns = [arrow for arrow, _, _ in self.serial]
        return " ".join(byte if n > 0 and turns[n - 1] == arrow else f"{arrow} {byte}"
                        for n, (arrow, byte, _) in enumerate(self.serial))


def decode(board, *arguments, **options):
    done = camsim("decode", board, *arguments, "--bytes", **options)
    decoded, bauds = Decoded(done.stdout, done.stderr), {}
    for line in done.stdout.splitlines():
        time, text = re.fullmatch(r"(?:(\d+\.\d+)\S* )?(.*?)(?: \d+Hz)?", line).groups()
        words = text.split()
        if words[0] == "baud":
            bauds[words[1]] = int(words[2])
        elif words[0] not in ("wires", "end") and not re.search(r"=[01]$", text):
            decoded.lines.append(text)
            decoded.starts.append(time and float(time))
        if words[0] in "<>":
            decoded.serial += [(words[0], byte, bauds.get(words[0])) for byte in words[1:]]
    return decoded


def refusal(board, *arguments):
    return camsim("decode", board, *arguments, "--bytes", status=2).stderr


def sigrok(session, *arguments):
    return run("sigrok-cli", "-i", session, *arguments).stdout


def hexadecimal(data):
    return bytes(data).hex(" ").upper()
