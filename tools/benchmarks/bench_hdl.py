"""The example capture bench on the MB86S02, against the same bench on a Verilog counter."""

import re
from collections.abc import Iterator
from contextlib import chdir
from functools import partial
from pathlib import Path

from harness import Benchmark, BenchmarkError, Command, Figure, Workshop, race, run

HERE = Path(__file__).resolve().parent
SOURCES = sorted((HERE.parent.parent / "examples/verilog/capture").glob("*.v"))
CAMERAS = Path("camsim_mb86s02.v"), HERE / "counter_camera.v"


def icarus(shop: Workshop, camera: Path) -> Command:
    run(["iverilog", "-o", camera.stem, *SOURCES, camera])
    flags = run([shop.camsim, "hdl", "--flags", "icarus"]).output.split()
    return ["vvp", *flags, camera.stem, "+frames=1"]


def verilator(shop: Workshop, camera: Path) -> Command:
    flags = run([shop.camsim, "hdl", "--flags", "verilator"]).output.split()
    run(["verilator", "--binary", "-j", 0, "-O3", "--Mdir", f"obj_{camera.stem}", "--top-module",
         "capture_bench", *flags, *SOURCES, camera])
    return [f"obj_{camera.stem}/Vcapture_bench", "+frames=10"]


def measure(shop: Workshop) -> Iterator[Figure]:
    with chdir(shop.scratch):
        run([shop.camsim, "hdl", "mb86s02"])
        for simulator in (icarus, verilator):
            ours, peer = race(*(partial(run, simulator(shop, camera)) for camera in CAMERAS))
            if len({re.findall(r"at \d+ ms", cost.output)[0] for cost in (ours, peer)}) != 1:
                raise BenchmarkError(f"the two ended apart:\n{ours.output}{peer.output}")
            yield Figure(f"the capture bench's time against a counter's, in {simulator.__name__}",
                         ours.seconds / peer.seconds, "x",
                         f"{ours.seconds:.3f} s against {peer.seconds:.3f} s", below=2)


BENCHMARK = Benchmark("hdl", ["camsim"], measure)
