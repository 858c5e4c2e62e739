"""Twenty timing rules on a 1 GB dump, against `measure` on the same file."""

import json
from collections.abc import Iterator
from pathlib import Path

from harness import Benchmark, BenchmarkError, Figure, Workshop, race, run

LINES = 14_400  # A little over 1 GB.
RULES = Path(__file__).with_name("twenty.rules.yaml")


def measure(shop: Workshop) -> Iterator[Figure]:
    dump = shop.scratch / "all.vcd"
    run([shop.camsim, "trace", "cxd1261", "--pins", "all", "--for", f"{LINES}lines",
         "--set", "ED2=0", "-o", dump])
    size = dump.stat().st_size
    if size < 1e9:
        raise BenchmarkError(f"the dump has only {size} bytes")
    ours, peer = race(
        lambda: run([shop.camsim, "check", dump, "--rules", RULES, "--strict", "--json"]),
        lambda: run([shop.camsim, "measure", dump]))
    counts = [rule["judged"] for rule in json.loads(ours.output)["rules"].values()]
    if len(counts) != 20 or sum(count > 800 * LINES for count in counts) < 12:
        raise BenchmarkError(f"twelve of twenty rules should be judged at each pixel: {counts}")

    yield Figure(f"twenty rules on {size / 1e9:.2f} GB against measure",
                 ours.seconds / peer.seconds, "x",
                 f"{ours.seconds:.3f} s against {peer.seconds:.3f} s, "
                 f"for {sum(counts) / 1e6:.0f} million judgements", below=1.5)
    yield Figure("check's peak memory", ours.megabytes, " MB",
                 f"measure takes {peer.megabytes:.0f} MB", below=64)


BENCHMARK = Benchmark("rules", ["camsim"], measure)
