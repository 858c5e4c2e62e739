"""An hour of simulated time on each board, with a host that never rests."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path

from harness import BOARDS, Benchmark, Figure, Workshop, run
from video_peer import footage, photograph

SECONDS = 3600
HERE = Path(__file__).resolve().parent


def soak(shop: Workshop, board: str) -> Iterator[Figure]:
    cost = run(["env", f"PYTHONPATH={HERE.parent / 'python'}", shop.camsim, "exec", board,
                "--strict", "--paused", "--speed", "max", "--log", shop.scratch / "traffic.txt",
                "--summary", shop.scratch / "summary.txt", "--",
                sys.executable, "-B", HERE / "soak_host.py", board, SECONDS,
                photograph(shop), footage(shop)])
    seen = json.loads(cost.output)
    yield Figure(f"wrong answers from {board} in an hour", seen["wrong"], "",
                 f"{seen['exchanges']} exchanges in {cost.seconds:.0f} s of CPU", below=1)
    yield Figure(f"growth of {board}'s memory", seen["late"] - seen["early"], " MB",
                 f"at most {seen['early']:.1f} MB in the first tenth, and {seen['late']:.1f} MB"
                 " in the last", below=1)


def measure(shop: Workshop) -> Iterator[Figure]:
    for board in BOARDS:
        yield from soak(shop, board)


BENCHMARK = Benchmark("soak", ["camsim"], measure, by_default=False)
