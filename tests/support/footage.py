"""Pictures from the boards, by default the cxd1261, read with none of camsim's code."""

import json
from pathlib import Path

import numpy as np

from support import camsim, run

# From the manual: white is 500 mV at 25 uV an electron, and spans BT.601's 219 codes.
ELECTRONS_PER_CODE = 20_000 / 219
FIELD = 1001 / 60_000
FLAT = np.s_[..., 20:-20, 20:-20]


def settings(**values):
    return [word for name, value in values.items() for word in ("--set", f"{name}={value}")]


def luma_of(y4m):
    """[frame, row, column], with black at 0."""
    header, body = y4m.split(b"\n", 1)
    tags = {word[:1]: word[1:] for word in header.split()[1:]}
    width, height = int(tags[b"W"]), int(tags[b"H"])
    assert tags[b"C"] == b"422"
    frames = np.frombuffer(body, np.uint8).reshape(-1, len(b"FRAME\n") + 2 * width * height)
    return frames[:, 6:6 + width * height].reshape(-1, height, width) - 16.0


def film(*options, frames=1, start="2frames", board="cxd1261", **values):
    """Without noise, unless asked for."""
    return luma_of(camsim("capture", board, "--from", start, "--frames", frames, "-o", "-",
                          *settings(**{"noise": 0, **values}), *options, text=False).stdout)


def still(*options, **values):
    return film(*options, **values)[0]


def profile(**constants):
    Path("ccd.yaml").write_text("".join(f"ccd.{name}: {n}\n" for name, n in constants.items()))
    return "--profile", "ccd.yaml"


def probe(path):
    done = run("ffprobe", "-v", "error", "-count_frames", "-show_streams", "-of", "json", path)
    return json.loads(done.stdout)["streams"][0]


def composite_signal(board, options, start, frames):
    """Composite video, which unlike Y4M neither repeats nor drops a frame to keep time."""
    camsim("capture", board, *options, "--from", f"{start}frames", "--frames", frames,
           "-o", "v.cvbs")
    return Path("v.cvbs").read_bytes()


def assert_same_frames(board, options, first, late_starts):
    """Times are in frames. A change may cost a frame, so the late ones are looked for."""
    early = composite_signal(board, options, first, int(max(late_starts)) - first + 4)
    for start in late_starts:
        found = composite_signal(board, options, start, 2) in early
        assert found, f"from {start} frames with {' '.join(options)}"
