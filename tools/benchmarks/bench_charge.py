"""The CXD1261's CCD at the charge level, against release 0.3.0."""

from collections.abc import Iterator
from pathlib import Path

from harness import Benchmark, Command, Cost, Figure, Workshop, race, run, speedup
from releases import released_camsim

SHORT_RUN = 2
ROUNDS = 5  # A difference of two times needs a quiet round of each.
# What is measured, its settings, our frames and those of the release, and the target.
CASES = [
    ("a late pixel clock", ["retime=SHD:rise:+3ns"], 150, 15, 10),
    ("an early pixel clock", ["retime=SHD:fall:-10ns"], 150, 15, 10),
    ("a late pixel clock on harbour", ["retime=SHD:rise:+3ns", "scene=harbour"], 150, 15, 1),
    ("a moved vertical edge", ["retime=XV1:rise:+5clocks"], 30, 30, 1),
    ("sound pulses", ["ccd=charge"], 150, 15, 1),
    ("vertical pins that run backwards", ["fault.swap_pins=XV1,XV3"], 60, 60, 1),
    ("vertical pins that cut each packet", ["fault.swap_pins=XV1,XV2"], 8, 8, 1),
]


def capture(camsim: Path, options: Command, frames: int) -> Cost:
    """From light to Y4M, which is discarded."""
    return run(["sh", "-c", 'exec "$@" > /dev/null', "sh", camsim, "capture", "cxd1261", *options,
                "--frames", frames, "-o", "-"])


def per_frame(shop: Workshop, old: Path, what: str, settings: list[str], frames: int,
              old_frames: int, at_least: float) -> Figure:
    """A short run is taken from a long one, so neither pays for starting."""
    options = [f"--set={setting}" for setting in settings]
    long, short, old_long, old_short = race(
        lambda: capture(shop.camsim, options, SHORT_RUN + frames),
        lambda: capture(shop.camsim, options, SHORT_RUN),
        lambda: capture(old, options, SHORT_RUN + old_frames),
        lambda: capture(old, options, SHORT_RUN), times=ROUNDS)
    ms = (long.seconds - short.seconds) * 1000 / frames
    old_ms = (old_long.seconds - old_short.seconds) * 1000 / old_frames
    return Figure(f"cxd1261 with {what} against 0.3.0", old_ms / ms, "x",
                  f"{ms:.2f} ms a frame against {old_ms:.2f} ms", at_least=at_least)


def measure(shop: Workshop) -> Iterator[Figure]:
    old = released_camsim(shop)
    for case in CASES:
        yield per_frame(shop, old, *case)

    dump = shop.scratch / "drive.vcd"
    run([old, "trace", "cxd1261", "--pins", "all", "--for", "9fields", "-o", dump])
    options: Command = ["--stimulus", dump, "--from", 0]
    ours, theirs = race(lambda: capture(shop.camsim, options, 4), lambda: capture(old, options, 4))
    yield speedup("cxd1261's CCD driven by a dump against 0.3.0", ours, theirs, at_least=1)


BENCHMARK = Benchmark("charge", ["camsim"], measure)
