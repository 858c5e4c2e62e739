"""The MCB100, from light to Y4M, against the SS-11X for each pixel."""

from collections.abc import Iterator
from functools import partial

from harness import Benchmark, Figure, Workshop, race
from video_peer import CLIP_FRAMES, capture_cost

# The pixels in a frame, and the frames to time.
BOARDS = {"mcb100": (362 * 492, 600), "ss11x": (768 * 494, 300)}


def measure(shop: Workshop) -> Iterator[Figure]:
    # A short run is taken from a long one, so neither pays for starting.
    costs = race(*(partial(capture_cost, shop, board, CLIP_FRAMES + count)
                   for board, (_, frames) in BOARDS.items() for count in (frames, 0)))
    ours, theirs = ((long.seconds - short.seconds) * 1e9 / (pixels * frames)
                    for (pixels, frames), long, short
                    in zip(BOARDS.values(), costs[::2], costs[1::2]))
    yield Figure("mcb100 against ss11x for each pixel", theirs / ours, "x",
                 f"{ours:.2f} ns against {theirs:.2f} ns", at_least=1)


BENCHMARK = Benchmark("mcb100", ["camsim"], measure)
