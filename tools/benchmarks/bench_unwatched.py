"""Cameras that nobody watches, which set the pace of virtual time, against release 0.3.0."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from harness import Benchmark, Figure, Workshop, race, run, speedup
from releases import released_camsim
from video_peer import footage, photograph

NO_WORSE = 0.95  # What a repeated run can tell from 1.


def measure(shop: Workshop) -> Iterator[Figure]:
    programs = shop.camsim, released_camsim(shop)
    scenario = shop.scratch / "wait.yaml"
    rows: list[tuple[str, str | Path, int, float]] = [
        ("ss11x", "harbour", 40, 2), ("mcb100", "harbour", 40, 2), ("ccb-ex37", "harbour", 40, 3),
        ("ss11x", "grey", 40, NO_WORSE), ("ss11x", photograph(shop), 30, NO_WORSE),
        ("ss11x", footage(shop), 5, NO_WORSE)]
    for board, scene, seconds, target in rows:
        scenario.write_text(f"board: {board}\nset: {{scene: {scene}}}\nsteps: [wait: {seconds}s]\n")
        ours, old = race(*(partial(run, [program, "run", scenario]) for program in programs),
                         times=5)
        yield speedup(f"{seconds} s of an unwatched {board} on {Path(scene).stem} against 0.3.0",
                      ours, old, target)


BENCHMARK = Benchmark("unwatched", ["camsim"], measure)
