"""The CCB-EX37, from light to Y4M, against ffmpeg's filters; and with its lens at work."""

from collections.abc import Iterator
from functools import partial

from harness import Benchmark, Figure, Workshop, race
from video_peer import against_ffmpeg, capture_cost, footage

SHORT_RUN, FRAMES = 90, 150  # The lens has come to rest within the short run.
# The worst case: the scene moves, so each field is magnified and blurred afresh.
ZOOMED = ["--set", "PR_ZOOM=300", "--set", "AUTO_FOCUS=0", "--set", "PR_FOCUS=2000"]


def measure(shop: Workshop) -> Iterator[Figure]:
    yield from against_ffmpeg(shop, "ccb-ex37", (768, 494), frames=300, on_footage=4, in_cpu_time=2)
    long, short = race(*(partial(capture_cost, shop, "ccb-ex37", footage(shop), frames, ZOOMED)
                         for frames in (SHORT_RUN + FRAMES, SHORT_RUN)))
    yield Figure("ccb-ex37 zoomed and blurred, on footage", FRAMES / (long.seconds - short.seconds),
                 " frames/s", f"over {FRAMES} frames", at_least=30)


BENCHMARK = Benchmark("ccb-ex37", ["camsim"], measure)
