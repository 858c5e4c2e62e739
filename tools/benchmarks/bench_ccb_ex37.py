"""The CCB-EX37's CPU time for a pixel, against the SS-11X's. Both make 768x494 pictures."""

from collections.abc import Iterator
from functools import partial

from harness import Benchmark, Figure, Workshop, race
from video_peer import capture_cost

PIXELS = 768 * 494
SHORT_RUN, FRAMES = 120, 300  # Autofocus has come to rest within the short run.
# The worst case: the scene moves, so each field is magnified and blurred afresh.
ZOOMED = ["--set", "PR_ZOOM=300", "--set", "AUTO_FOCUS=0", "--set", "PR_FOCUS=2000"]


def measure(shop: Workshop) -> Iterator[Figure]:
    cameras: list[tuple[str, list[str]]] = [("ss11x", []), ("ccb-ex37", []), ("ccb-ex37", ZOOMED)]
    costs = race(*(partial(capture_cost, shop, board, frames, options) for board, options in cameras
                   for frames in (SHORT_RUN + FRAMES, SHORT_RUN)))
    peer, wide, zoomed = ((long.seconds - short.seconds) * 1e9 / FRAMES / PIXELS
                          for long, short in zip(costs[::2], costs[1::2]))
    yield Figure("ccb-ex37 CPU for a pixel, over ss11x's", wide / peer, "x",
                 f"{wide:.2f} ns against {peer:.2f} ns", below=1.1)
    yield Figure("ccb-ex37 zoomed and blurred, moving scene", 1e9 / zoomed / PIXELS, " frames/s",
                 f"{zoomed:.2f} ns a pixel, {zoomed / peer:.1f} times ss11x's", at_least=30)


BENCHMARK = Benchmark("ccb-ex37", ["camsim"], measure)
