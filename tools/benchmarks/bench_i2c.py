"""/dev/i2c-N under exec: as slow as the wire when paced, and losing nothing when not."""

import json
import statistics
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from harness import Benchmark, BenchmarkError, Figure, Workshop, run

TRANSFERS = 1_000_000
TIMED_READS = 2000

# At 100 kHz: four bytes of nine clocks, and the least that I2C's standard mode allows for a start,
# a repeated start and a stop.
WIRE_SECONDS = (4 * 9 * 10 + 4.0 + (4.7 + 4.7 + 4.0) + (4.7 + 4.0)) * 1e-6


def host(shop: Workshop, speed: str, task: str, count: int) -> Any:
    return json.loads(run([shop.camsim, "exec", "mb86s02", "--speed", speed, "--", sys.executable,
                           "-B", Path(__file__).with_name("i2c_host.py"), task, count]).output)


def paced(shop: Workshop) -> Iterator[Figure]:
    times = host(shop, "1", "time", TIMED_READS)
    fastest, median = min(times), statistics.median(times)
    slow = statistics.quantiles(times, n=100)[-1]
    yield Figure("the fastest paced register read against the wire", fastest / WIRE_SECONDS, "x",
                 f"{fastest * 1e6:.0f} us against {WIRE_SECONDS * 1e6:.0f} us", at_least=1)
    yield Figure("the median paced register read against the wire", median / WIRE_SECONDS, "x",
                 f"{median * 1e6:.0f} us, and 99% within {slow * 1e6:.0f} us", below=2)


def unpaced(shop: Workshop, task: str, what: str) -> Iterator[Figure]:
    seen = host(shop, "max", task, TRANSFERS)
    if task == "signals" and not seen["signals"]:
        raise BenchmarkError("no signal reached the host")
    yield Figure(f"wrong bytes in {what}", seen["wrong"], "",
                 f"{TRANSFERS / seen['seconds']:.0f} a second, {seen['signals']} signals", below=1)
    yield Figure(f"growth of memory over {what}", seen["late"] - seen["early"], " MB",
                 f"{seen['early']:.1f} MB after a tenth, {seen['late']:.1f} MB at the end", below=1)


def measure(shop: Workshop) -> Iterator[Figure]:
    yield from paced(shop)
    yield from unpaced(shop, "stream", f"{TRANSFERS:,} transfers")
    yield from unpaced(shop, "signals", f"{TRANSFERS:,} transfers under signals")


BENCHMARK = Benchmark("i2c", ["camsim"], measure)
