"""What a board costs while it is served in real time, and nobody looks at its picture."""

import os
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

from harness import Benchmark, BenchmarkError, Figure, Workshop, run
from video_peer import footage, photograph

SECONDS = 10
CORES_ALLOWED = {"cxd1261": 0.25, "ss11x": 0.25, "mb86s02": 0.1, "mcb100": 0.25, "ccb-ex37": 0.25}


def cpu_seconds(pid: int) -> float:
    after_name = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(after_name[11]) + int(after_name[12])) / os.sysconf("SC_CLK_TCK")


def serving(shop: Workshop, board: str, scene: Path) -> Figure:
    command = [str(shop.camsim), "serve", board, "--quiet", "--set", f"scene={scene}"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout is not None
            control = server.stdout.readline().strip().removeprefix("CAMSIM_CONTROL=")

            def clocks() -> tuple[float, float, float]:
                simulated = run([shop.camsim, "ctl", "--control", control, "get", "time"]).output
                return time.monotonic(), float(simulated), cpu_seconds(server.pid)

            before = clocks()
            time.sleep(SECONDS)
            wall, simulated, cpu = (end - start for start, end in zip(before, clocks()))
        finally:
            server.terminate()
    if abs(simulated / wall - 1) > 0.02:
        raise BenchmarkError(f"{board} ran {simulated:.2f} s in {wall:.2f} s")
    return Figure(f"{board} served with the {scene.stem}", cpu / wall, " cores",
                  f"{cpu:.2f} s in {wall:.1f} s", below=CORES_ALLOWED[board])


def measure(shop: Workshop) -> Iterator[Figure]:
    for board in CORES_ALLOWED:
        for scene in (photograph(shop), footage(shop)):
            yield serving(shop, board, scene)


BENCHMARK = Benchmark("idle", ["camsim"], measure)
