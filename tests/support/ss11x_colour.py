"""Colour films and tinted scenes for the SS-11X's white balance and blemish tests."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image

from footage import settings
from support import camsim

WIDTH, HEIGHT = 510, 492
NEUTRAL, TINTED = 2, 4  # Lengths of chroma, in video codes; a step of WBB is worth up to 1.


class Film(NamedTuple):
    """[frame, row, column]; black and grey are 0."""

    y: np.ndarray
    cb: np.ndarray
    cr: np.ndarray

    def colour(self, left=0.1, right=0.9):
        """Cb + j Cr of each frame."""
        part = np.s_[:, 20:-20, int(left * WIDTH / 2):int(right * WIDTH / 2)]
        return self.cb[part].mean((1, 2)) + 1j * self.cr[part].mean((1, 2))


def shoot(*options, start=40, frames=1, at=None, defaults=None, **values):
    """Times are in fields. `defaults` are the registers that the firmware boots with."""
    changes = [word for field, group in (at or {}).items() for name, value in group.items()
               for word in ("--at", f"{field}fields:{name}={value}")]
    y4m = camsim("capture", "ss11x", "--from", f"{start}fields", "--frames", frames, "-o", "-",
                 *settings(**{"mode": "ntsc510", "noise": 0, **values}), *changes,
                 *profile_of(defaults), *options, text=False).stdout
    size = WIDTH * HEIGHT
    data = np.frombuffer(y4m.split(b"\n", 1)[1], np.uint8).reshape(frames, -1)[:, len("FRAME\n"):]
    y, cb, cr = (plane.reshape(frames, HEIGHT, -1).astype(np.int16)
                 for plane in np.split(data, [size, size * 3 // 2], axis=1))
    return Film(y - 16, cb - 128, cr - 128)


def profile_of(defaults):
    if not defaults:
        return []
    Path("camera.yaml").write_text("".join(f"{name}: {n}\n" for name, n in defaults.items()))
    return ["--profile", "camera.yaml"]


def tint(red, blue, green=0.18):
    """The reflectances with these logarithms of R/G and B/G."""
    return green * np.exp([red, 0, blue])


def card(*stripes):
    """A scene of upright stripes of equal width."""
    codes = np.round(255 * (1.055 * np.array(stripes) ** (1 / 2.4) - 0.055)).astype(np.uint8)
    name = f"{codes.tobytes().hex()}.png"
    Image.fromarray(codes[None]).resize((320, 240), Image.NEAREST).save(name)
    return name
