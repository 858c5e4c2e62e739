"""What every benchmark needs: programs to build, their cost, and targets to hold it against."""

import os
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | int | Path]

ROUNDS = 3
BOARDS = ("cxd1261", "ss11x", "mb86s02", "mcb100", "ccb-ex37")


class BenchmarkError(Exception):
    """The figures would mean nothing: a program failed, or the two sides did different work."""


@dataclass(frozen=True)
class Cost:
    seconds: float  # CPU time, user and system, of all threads.
    megabytes: float  # Peak resident memory.
    output: str
    wall_seconds: float = 0


@dataclass(frozen=True)
class Figure:
    what: str
    value: float
    unit: str
    evidence: str
    at_least: float | None = None
    below: float | None = None

    @property
    def met(self) -> bool:
        return ((self.at_least is None or self.value >= self.at_least)
                and (self.below is None or self.value < self.below))

    def __str__(self) -> str:
        limits = (("at least", self.at_least), ("below", self.below))
        target = ", ".join(f"{word} {n:g}{self.unit}" for word, n in limits if n is not None)
        return (f"{'ok    ' if self.met else 'MISSED'} {self.what}: {self.value:.2f}{self.unit}"
                f" ({target or 'no target'}); {self.evidence}")


@dataclass(frozen=True)
class Workshop:
    build: Path
    scratch: Path  # Emptied when the benchmark ends.

    @property
    def camsim(self) -> Path:
        return self.build / "camsim"

    def program(self, target: str) -> Path:
        return self.build / "tools" / "benchmarks" / target


@dataclass(frozen=True)
class Benchmark:
    name: str
    targets: Sequence[str]  # For CMake to build.
    measure: Callable[[Workshop], Iterator[Figure]]
    by_default: bool = True  # Otherwise it takes so long that it runs only when it is named.


def run(command: Command, status: int = 0) -> Cost:
    words = [str(word) for word in command]
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        child = subprocess.Popen(words, stdout=output, stderr=errors)
        _, wait_status, usage = os.wait4(child.pid, 0)
        wall_seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(wait_status)
        output.seek(0)
        errors.seek(0)
        if child.returncode != status:
            raise BenchmarkError(f"{' '.join(words)} exited with {child.returncode}:\n"
                                 f"{output.read()}{errors.read()}")
        return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6, output.read(),
                    wall_seconds)


def resident_megabytes(pid: int) -> float:
    pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
    return pages * os.sysconf("SC_PAGE_SIZE") / 1e6


def race(*contestants: Callable[[], Cost], times: int = ROUNDS) -> list[Cost]:
    """Each one's best times and worst memory. They take turns, so a busy spell hits them alike."""
    rounds = [[contestant() for contestant in contestants] for _ in range(times)]
    return [Cost(min(cost.seconds for cost in costs), max(cost.megabytes for cost in costs),
                 costs[0].output, min(cost.wall_seconds for cost in costs))
            for costs in zip(*rounds)]


def speedup(what: str, ours: Cost, peer: Cost, at_least: float) -> Figure:
    return Figure(what, peer.seconds / ours.seconds, "x",
                  f"{ours.seconds:.3f} s against {peer.seconds:.3f} s", at_least=at_least)
