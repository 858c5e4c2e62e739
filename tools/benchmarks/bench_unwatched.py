"""An SS-11X that nobody watches, which sets the pace of virtual time, against release 0.2.0."""

from collections.abc import Iterator
from functools import partial

from harness import Benchmark, Figure, Workshop, race, run, speedup
from releases import released_camsim
from video_peer import footage, photograph


def measure(shop: Workshop) -> Iterator[Figure]:
    programs = shop.camsim, released_camsim(shop, "0.2.0")
    scenario = shop.scratch / "wait.yaml"
    scenes = [("the grey card", "grey", 40), ("a photograph", photograph(shop), 30),
              ("footage", footage(shop), 5)]
    for name, scene, seconds in scenes:
        scenario.write_text(f"board: ss11x\nset: {{scene: {scene}}}\nsteps: [wait: {seconds}s]\n")
        ours, old = race(*(partial(run, [program, "run", scenario]) for program in programs))
        yield speedup(f"{seconds} s of an unwatched ss11x on {name} against 0.2.0", ours, old, 2)


BENCHMARK = Benchmark("unwatched", ["camsim"], measure)
