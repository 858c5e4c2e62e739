"""A frame through /dev/videoN against one that `capture` writes."""

from collections.abc import Iterator
from functools import partial

from harness import BOARDS, Benchmark, Cost, Figure, Workshop, race, run
from video_peer import capture_cost, footage

FEW, MANY = 10, 310
PACES = {"--speed=max": 1.2, "--virtual-time": None}


def streaming(pace: str, shop: Workshop, board: str, frames: int) -> Cost:
    return run([shop.camsim, "exec", board, "--set", f"scene={footage(shop)}", pace,
                "--as", "/dev/video0", "--", "v4l2-ctl", "--stream-mmap", "--stream-count", frames])


def measure(shop: Workshop) -> Iterator[Figure]:
    for board in BOARDS:
        costs = race(*(partial(streaming, pace, shop, board, frames)
                       for pace in PACES for frames in (MANY, FEW)),
                     *(partial(capture_cost, shop, board, footage(shop), frames)
                       for frames in (MANY, FEW)),
                     times=8)  # A fifth is less than one run differs from the next.
        *streamed, capture = ((many.seconds - few.seconds) / (MANY - FEW)
                              for many, few in zip(costs[::2], costs[1::2]))
        for (pace, limit), node in zip(PACES.items(), streamed):
            yield Figure(f"a frame of {board} through the node with {pace}, against capture",
                         node / capture, "x", f"{node * 1e3:.2f} ms against {capture * 1e3:.2f} ms",
                         below=limit)


BENCHMARK = Benchmark("video-node", ["camsim"], measure)
