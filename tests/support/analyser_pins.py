"""A logic analyser on a board's pins: it samples an exact trace, with none of camsim's code."""

import zipfile
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from support import camsim, read_vcd


@dataclass(frozen=True)
class Signal:
    starts_high: bool
    toggles: np.ndarray  # In seconds, or once sampled in samples.

    def edges(self, rising):
        """The slice of `toggles` that has them."""
        return slice(int(self.starts_high == rising), None, 2)

    def moved(self, seconds, which=slice(None)):
        toggles = self.toggles.copy()
        toggles[which] += seconds
        return replace(self, toggles=toggles)

    def without_pulse(self, toggle):
        return replace(self, toggles=np.delete(self.toggles, [toggle, toggle + 1]))


def probe(board, pins, start, length, *options, name="exact.vcd"):
    """{pin: Signal}, from `start` and for `length` seconds. The trace stays, as `name`."""
    camsim("trace", board, *options, "--pins", ",".join(pins), "--timescale", "1ps", "-o", name,
           "--from", f"{start * 1e9:.0f}ns", "--for", f"{length * 1e9:.0f}ns")
    return {pin: Signal(bool(changes[0][1]), np.array([at for at, _ in changes[1:]]) * 1e-12)
            for pin, changes in read_vcd(name).items()}


@dataclass(frozen=True)
class Analyser:
    rate: float
    ppm: float = 0  # By which its clock is fast.
    glitches: int = 0  # Single wrong samples on each channel.
    skew: float = 0  # The most seconds by which a channel is early or late.

    def sample(self, signals, length, random):
        """{pin: Signal} in samples, and the number of samples."""
        true_rate = self.rate * (1 + self.ppm * 1e-6)
        count = int(length * true_rate)
        sampled = {}
        for pin, signal in signals.items():
            times = signal.toggles + random.uniform(-self.skew, self.skew)
            wrong = np.array([random.randrange(1, count - 1) for _ in range(self.glitches)], int)
            true = np.ceil(times * true_rate).astype(int).clip(1)
            seen = np.concatenate([true, wrong, wrong + 1])
            # Two toggles between the same samples are not seen.
            at, toggles = np.unique(seen[seen < count], return_counts=True)
            sampled[pin] = Signal(signal.starts_high, at[toggles % 2 == 1])
        return sampled, count

    def save(self, name, signals, length, random):
        """The extension chooses .vcd, Saleae's .csv or sigrok's .sr. Only .sr states the rate."""
        sampled, count = self.sample(signals, length, random)
        moments = np.unique(np.concatenate([[0], *(one.toggles for one in sampled.values())]))
        levels = np.array([(np.searchsorted(one.toggles, moments, "right") + one.starts_high) % 2
                           for one in sampled.values()]).T
        writer = {".vcd": self._vcd, ".csv": self._csv, ".sr": self._sigrok}[Path(name).suffix]
        writer(name, list(sampled), moments, levels, count)

    def _vcd(self, name, pins, moments, levels, count):
        lines = ["$timescale 1ns $end"]
        lines += [f"$var wire 1 c{n} {pin} $end" for n, pin in enumerate(pins)]
        lines.append("$enddefinitions $end")
        ticks = np.rint(moments / self.rate * 1e9).astype(int)
        rows, columns = np.nonzero(np.diff(levels, axis=0, prepend=-1))
        lines += [f"#{tick} {level}c{n}" for tick, level, n in zip(
            ticks[rows].tolist(), levels[rows, columns].tolist(), columns.tolist())]
        Path(name).write_text("\n".join([*lines, f"#{round(count / self.rate * 1e9)}\n"]))

    def _csv(self, name, pins, moments, levels, count):
        rows = zip([*moments.tolist(), count], [*levels.tolist(), levels[-1].tolist()])
        Path(name).write_text(",".join(["Time [s]", *pins]) + "\n" + "".join(
            f"{at / self.rate:.9f},{','.join(map(str, row))}\n" for at, row in rows))

    def _sigrok(self, name, pins, moments, levels, count):
        size = 1 if len(pins) <= 8 else 4
        words = (levels << np.arange(len(pins))).sum(axis=1).astype(f"<u{size}")
        probes = "".join(f"probe{n}={pin}\n" for n, pin in enumerate(pins, 1))
        with zipfile.ZipFile(name, "w") as session:
            session.writestr("version", "2")
            session.writestr("metadata", (
                f"[device 1]\ncapturefile=logic-1\ntotal probes={len(pins)}\n"
                f"samplerate={self.rate:.0f} Hz\n{probes}unitsize={size}\n"))
            samples = np.repeat(words, np.diff(moments, append=count))
            session.writestr("logic-1-1", samples.tobytes())
