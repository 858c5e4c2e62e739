"""An SS-11X that nobody watches, which sets the pace of virtual time, against release 0.2.0."""

import os
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from harness import Benchmark, Figure, Workshop, race, run, speedup
from video_peer import footage, photograph

RELEASE = "d898a3f"
ROOT = Path(__file__).resolve().parents[2]


def released_camsim(shop: Workshop) -> Path:
    """Built from git. That takes minutes, so it stays in the build folder."""
    folder = shop.build / f"release-{RELEASE}"
    if not (folder / "CMakeLists.txt").exists():
        folder.mkdir(exist_ok=True)
        run(["git", "-C", ROOT, "archive", "-o", shop.scratch / "release.tar", RELEASE])
        run(["tar", "-xf", shop.scratch / "release.tar", "-C", folder])
    run(["cmake", "-S", folder, "--preset", "release", "-DCAMSIM_BUILD_TESTS=OFF"])
    run(["cmake", "--build", folder / "build", "-j", os.cpu_count() or 1, "--target", "camsim"])
    return folder / "build/camsim"


def measure(shop: Workshop) -> Iterator[Figure]:
    programs = shop.camsim, released_camsim(shop)
    scenario = shop.scratch / "wait.yaml"
    scenes = [("the grey card", "grey", 40), ("a photograph", photograph(shop), 30),
              ("footage", footage(shop), 5)]
    for name, scene, seconds in scenes:
        scenario.write_text(f"board: ss11x\nset: {{scene: {scene}}}\nsteps: [wait: {seconds}s]\n")
        ours, old = race(*(partial(run, [program, "run", scenario]) for program in programs))
        yield speedup(f"{seconds} s of an unwatched ss11x on {name} against 0.2.0", ours, old, 2)


BENCHMARK = Benchmark("unwatched", ["camsim"], measure)
