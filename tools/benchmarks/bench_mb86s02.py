"""The MB86S02, from light to Y4M, against ffmpeg's filters."""

from collections.abc import Iterator

from harness import Benchmark, Figure, Workshop
from video_peer import against_ffmpeg


def measure(shop: Workshop) -> Iterator[Figure]:
    return against_ffmpeg(shop, "mb86s02", (352, 288), frames=600, on_footage=3, in_cpu_time=1)


BENCHMARK = Benchmark("mb86s02", ["camsim"], measure)
