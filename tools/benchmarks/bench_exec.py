"""What exec costs a program that is busy with other things than the camera."""

import sys
from collections.abc import Iterator
from pathlib import Path

from harness import BOARDS, ROUNDS, Benchmark, Command, Figure, Workshop, run

FOLDERS, FILES_IN_EACH = 1000, 19
SIGNALS = 300
STOPWATCH = """
import subprocess, sys, time
def once():
    start = time.perf_counter()
    subprocess.run(sys.argv[1:], check=True)
    return time.perf_counter() - start
print(min(once() for _ in range(5)))
"""


def plant_tree(root: Path) -> None:
    for number in range(FOLDERS):
        folder = root / str(number)
        folder.mkdir()
        for name in range(FILES_IN_EACH):
            (folder / str(name)).touch()


def searching(shop: Workshop, board: str, view: str) -> Figure:
    # Asking for the size makes find look at every entry.
    find: Command = [sys.executable, "-c", STOPWATCH, "find", shop.scratch, "-size", "+1G"]
    hosted: Command = [shop.camsim, "exec", board, "--view", view, "--", *find]
    rounds = [[float(run(command).output) for command in (find, hosted)] for _ in range(ROUNDS)]
    native, ours = (min(times[n] for times in rounds) for n in (0, 1))
    return Figure(f"find over 20,000 entries with {board}, in the {view} view", ours / native, "x",
                  f"{ours * 1e3:.1f} ms against {native * 1e3:.1f} ms",
                  below=1.3 if view == "private" else None)


def interruptions(shop: Workshop, options: str) -> Iterator[Figure]:
    table = run([shop.camsim, "exec", *options.split(), "--",
                 shop.program("bench_interrupted_calls"), SIGNALS]).output
    for kind, calls, failed in map(str.split, table.splitlines()):
        if int(failed) > 0:
            yield Figure(f"signals that made {kind} fail with {options}",
                         100 * int(failed) / SIGNALS, " %", f"{failed} of {calls} calls")


def measure(shop: Workshop) -> Iterator[Figure]:
    plant_tree(shop.scratch)
    for board in BOARDS:
        yield searching(shop, board, "private")
    yield searching(shop, "ss11x", "trapped")
    for options in "ss11x --view private", "mb86s02 --view private", "ss11x --view trapped":
        yield from interruptions(shop, options)


BENCHMARK = Benchmark("exec", ["camsim", "bench_interrupted_calls"], measure)
