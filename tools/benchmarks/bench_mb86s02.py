"""The MB86S02, from light to Y4M, against ffmpeg's filters on raw frames."""

from collections.abc import Iterator

from harness import Benchmark, Figure, Workshop
from video_peer import against_ffmpeg


def measure(shop: Workshop) -> Iterator[Figure]:
    yield against_ffmpeg(shop, "mb86s02", (352, 288), frames=1000, at_least=2)


BENCHMARK = Benchmark("mb86s02", ["camsim"], measure)
