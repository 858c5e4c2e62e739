"""The difference of two 1 GB files, against vcd2fst reading one of them."""

from collections.abc import Iterator
from pathlib import Path

from harness import Benchmark, BenchmarkError, Figure, Workshop, race, run, speedup

LINES = 14_400  # A little over 1 GB.


def write_pair(shop: Workshop, lines: int) -> list[Path]:
    """Two traces of every pin, with different shutter speeds."""
    files = [shop.scratch / f"{lines}-{ed0}.vcd" for ed0 in (0, 1)]
    for ed0, file in enumerate(files):
        run([shop.camsim, "trace", "cxd1261", "--pins", "all", "--for", f"{lines}lines",
             "--set", f"ED0={ed0}", "-o", file])
    return files


def measure(shop: Workshop) -> Iterator[Figure]:
    large, small = write_pair(shop, LINES), write_pair(shop, LINES // 4)
    sizes = large[0].stat().st_size, small[0].stat().st_size
    if sizes[0] < 1e9:
        raise BenchmarkError(f"the large files have only {sizes[0]} bytes")
    ours, quarter, peer = race(lambda: run([shop.camsim, "diff", *large], status=1),
                               lambda: run([shop.camsim, "diff", *small], status=1),
                               lambda: run(["vcd2fst", large[0], shop.scratch / "peer.fst"]))
    if "XSUB" not in ours.output:
        raise BenchmarkError(f"diff missed the shutter's pulses:\n{ours.output}")

    yield speedup(f"diff of two {sizes[0] / 1e9:.2f} GB files against vcd2fst on one", ours, peer,
                  at_least=1)
    yield Figure("diff's peak memory", ours.megabytes, " MB",
                 f"vcd2fst takes {peer.megabytes:.0f} MB", below=64)
    yield Figure("diff's time per byte against that at a quarter of the size",
                 (ours.seconds / sizes[0]) / (quarter.seconds / sizes[1]), "x",
                 f"{ours.seconds:.3f} s and {quarter.seconds:.3f} s", below=1.25)


BENCHMARK = Benchmark("diff", ["camsim"], measure)
