"""The SS-11X, from light to Y4M against ffmpeg's filters, and to composite against hacktv."""

from collections.abc import Iterator

from harness import Benchmark, BenchmarkError, Figure, Workshop, race, run, speedup
from video_peer import against_ffmpeg, capture_command, capture_cost, footage

SAMPLE_RATE = 14_318_182
COMPOSITE_FRAMES = 300
LONG_RUN_FRAMES = 3000


def against_hacktv(shop: Workshop) -> Figure:
    capture = [*capture_command(shop, "ss11x", footage(shop)), "--frames", str(COMPOSITE_FRAMES),
               "-o"]
    clip, ours, theirs = (shop.scratch / name for name in ("long.y4m", "ours.cvbs", "theirs.cvbs"))
    run([*capture, clip])
    costs = race(lambda: run([*capture, ours]),
                 lambda: run(["hacktv", "-m", "ntsc", "-s", SAMPLE_RATE, "-t", "int16",
                              "-o", theirs, clip]))
    if abs(ours.stat().st_size / theirs.stat().st_size - 1) > 0.01:
        raise BenchmarkError("camsim and hacktv wrote signals of different lengths")
    return speedup("ss11x from light to composite against hacktv's encoding", costs[0], costs[1], 1)


def memory(shop: Workshop) -> Iterator[Figure]:
    short, long = (capture_cost(shop, "ss11x", footage(shop), frames)
                   for frames in (LONG_RUN_FRAMES // 10, LONG_RUN_FRAMES))
    yield Figure("ss11x memory", long.megabytes, " MB", f"{LONG_RUN_FRAMES} frames", below=100)
    yield Figure("ss11x memory for ten times the frames", long.megabytes / short.megabytes, "x",
                 f"against {short.megabytes:.1f} MB", below=1.1)


def measure(shop: Workshop) -> Iterator[Figure]:
    yield from against_ffmpeg(shop, "ss11x", (768, 494), frames=300, on_footage=5, in_cpu_time=2)
    yield against_hacktv(shop)
    yield from memory(shop)


BENCHMARK = Benchmark("ss11x", ["camsim"], measure)
