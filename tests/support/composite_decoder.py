"""A waveform monitor and vectorscope for 16-bit composite video, with none of camsim's code.

It is told only the sample rate and the standard, and finds lines by their sync pulses.
"""

from dataclasses import dataclass

import numpy as np

MICROSECOND = 1e-6


@dataclass(frozen=True)
class Standard:
    subcarrier: float
    active: tuple  # Microseconds from sync's fall to each end of the picture.
    alternates: bool


NTSC = Standard(315e6 / 88, (9.4, 62.06), False)
PAL = Standard(4433618.75, (10.5, 62.5), True)


@dataclass(frozen=True)
class Colour:
    y: float  # Volts above blanking.
    amplitude: float  # Volts, from the mean to the peak.
    hue: float  # Degrees from B-Y towards R-Y.


def read_volts(path):
    return np.fromfile(path, "<i2") / 32768


class Decoder:
    """With separate Y and C, `chroma` is the second signal. Lines count ordinary sync pulses."""

    def __init__(self, volts, rate, standard, chroma=None):
        self.luma = volts
        self.chroma = volts if chroma is None else chroma
        self.rate = rate
        self.standard = standard
        self.lines = self._find_first_field()

    def _find_first_field(self):
        # A mean over a microsecond keeps dark, saturated colours from passing for sync.
        taps = round(MICROSECOND * self.rate) | 1
        smooth = np.convolve(self.luma, np.ones(taps) / taps, "same")
        steps = np.diff((smooth < smooth.min() / 2).astype(int), prepend=0, append=0)
        falls, rises = np.flatnonzero(steps > 0), np.flatnonzero(steps < 0)
        widths = (rises - falls) / self.rate / MICROSECOND
        ordinary = falls[(widths > 4) & (widths < 5.5) & (falls > falls[widths > 20][0])]
        gaps = np.diff(ordinary)
        return np.split(ordinary, np.flatnonzero(gaps > 1.2 * np.median(gaps)) + 1)[0]

    def _span(self, line, start, end):
        return self.lines[line] + np.arange(*(round(t * MICROSECOND * self.rate)
                                              for t in (start, end)))

    def _fit(self, signal, line, start, end):
        """The level, and the carrier as U + jV against a free-running oscillator."""
        at = self._span(line, start, end)
        angle = 2 * np.pi * self.standard.subcarrier * at / self.rate
        basis = np.column_stack([np.ones(len(at)), np.sin(angle), np.cos(angle)])
        level, u, v = np.linalg.lstsq(basis, signal[at], rcond=None)[0]
        return level, complex(u, v)

    def blanking(self, line):
        return self._fit(self.luma, line, 8.3, 9.1)[0]

    def sync(self, line):
        return self._fit(self.luma, line, 1, 3.7)[0] - self.blanking(line)

    def line_period(self):
        return (self.lines[-1] - self.lines[0]) / (len(self.lines) - 1) / self.rate

    def burst(self, line):
        return self._fit(self.chroma, line, 6.0, 7.4)[1]

    def burst_span(self, line):
        """Microseconds from sync's fall to where the burst reaches half its height, and ends."""
        at = self._span(line, 5.1, 9)
        swing = np.abs(self.chroma[at] - np.median(self.chroma[at]))
        strong = at[swing > abs(self.burst(line)) / 2] - self.lines[line]
        return strong[[0, -1]] / self.rate / MICROSECOND

    def colour(self, line, left, right):
        """Of the part of a line between two shares of the picture's width."""
        start, end = np.interp([left, right], [0, 1], self.standard.active)
        burst = self.burst(line)
        # PAL's burst swings 45 degrees to each side of -U, and tells the sign of V.
        minus_u = burst + self.burst(line + 1) if self.standard.alternates else burst
        carrier = self._fit(self.chroma, line, start, end)[1]
        vector = carrier * np.exp(-1j * np.angle(-minus_u))
        if self.standard.alternates and (burst / -minus_u).imag < 0:
            vector = vector.conjugate()
        return Colour(self._fit(self.luma, line, start, end)[0] - self.blanking(line),
                      abs(vector), np.degrees(np.angle(vector)) % 360)

    def bars(self, line, count=8):
        return [self.colour(line, (n + 0.3) / count, (n + 0.7) / count) for n in range(count)]
