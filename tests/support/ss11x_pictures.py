"""Captures from board ss11x, for the tests of its picture."""

from functools import cache
from types import SimpleNamespace

import numpy as np

from support import camsim

# Table 9.15-1.
PATTERN = dict(CPUHOLD=1, RMATY=0x40, RMATC=0xC0, BMATY=0x40, BMATC=0xC0, RYGAIN1=0x26,
               BYGAIN1=0x1B, RYHUE1=0xD5, BYHUE1=0xE9, WBR=0x40, WBG=0x40, WBB=0x20, PGON=1)


def capture(output, settings, frames=1, **options):
    words = [word for name, value in settings.items() for word in ("--set", f"{name}={value}")]
    return camsim("capture", "ss11x", *words, "--from", "260ms", "--frames", frames, "-o", output,
                  **options)


@cache
def _picture(settings):
    header, _, body = capture("-", dict(settings), text=False).stdout.split(b"\n", 2)
    width, height = (int(word[1:]) for word in header.split()[1:3])
    y, cb, cr = np.split(np.frombuffer(body, np.uint8).astype(np.int16),
                         [width * height, width * height * 3 // 2])
    return SimpleNamespace(y=y.reshape(height, -1), cb=cb.reshape(height, -1) - 128,
                           cr=cr.reshape(height, -1) - 128)


def picture(*groups, **settings):
    """Planes of 8-bit codes, with 0 for no colour. Later settings replace earlier ones."""
    merged = {"noise": 0, "PDRHOLD": 1}
    for group in (*groups, settings):
        merged.update(group)
    return _picture(tuple(sorted(merged.items())))


def pattern(*groups, **settings):
    return picture(PATTERN, *groups, **settings)


def flat(red, green, blue):
    """Mixes the primaries of Table 9.15-10."""
    levels = dict(PGSDCRS2=2 * red + green + blue, PGSDCRS1=2 * green + blue,
                  PGSDCBS2=red + 2 * green, PGSDCBS1=red + green + 2 * blue)
    return dict(PGPAT=3, **{name: round(0x20 * level) for name, level in levels.items()})


def percent(level):
    """A flat field at this share of the standard input."""
    return dict(PGPAT=3, **dict.fromkeys(["PGSDCRS2", "PGSDCRS1", "PGSDCBS2", "PGSDCBS1"],
                                         round(level * 1.28)))


def luma(frame):
    """At the centre, in percent from black to white."""
    return (frame.y[246, 384] - 16) / 2.19


def chroma(frame):
    """At the centre, as Cb + jCr."""
    return complex(frame.cb[246, 192], frame.cr[246, 192])


def bounds(chosen):
    """Left, top, right and bottom of the true pixels."""
    rows, columns = np.nonzero(chosen)
    return columns.min(), rows.min(), columns.max() + 1, rows.max() + 1
