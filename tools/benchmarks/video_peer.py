"""A camera's pictures against an ffmpeg chain that does a colour processor's work."""

from collections.abc import Sequence

from harness import BenchmarkError, Cost, Figure, Workshop, race, run

FILTERS = ",".join([
    "format=rgb24",
    "colorchannelmixer=rr=1.1:rg=-0.1:gr=-0.2:gg=1.3:gb=-0.1:bg=-0.5:bb=1.5",
    "lutrgb=r=gammaval(0.45):g=gammaval(0.45):b=gammaval(0.45)",
    "format=yuv422p",
    "unsharp=3:3",
])
CLIP_FRAMES = 30


def capture_command(shop: Workshop, board: str) -> list[str]:
    return [str(shop.camsim), "capture", board, "--set", "scene=moving", "--set", "noise=1"]


def capture_cost(shop: Workshop, board: str, frames: int, options: Sequence[str] = ()) -> Cost:
    """From light to Y4M, which is discarded."""
    return run(["sh", "-c", 'exec "$@" > /dev/null', "sh", *capture_command(shop, board), *options,
                "--frames", frames, "-o", "-"])


def against_ffmpeg(shop: Workshop, board: str, size: tuple[int, int], frames: int, at_least: float,
                   options: Sequence[str] = ()) -> Figure:
    """CPU time per frame. A short run is taken from a long one, so neither pays for starting."""
    width, height = size
    capture = [*capture_command(shop, board), *options]
    clip, bayer = shop.scratch / "clip.y4m", shop.scratch / "clip.bayer"
    run([*capture, "--frames", CLIP_FRAMES, "-o", clip])
    # The peer's raw frames are the camera's own luma: moving, noisy, and of the same size.
    run(["ffmpeg", "-y", "-i", clip, "-pix_fmt", "gray", "-f", "rawvideo", bayer])
    if bayer.stat().st_size != width * height * CLIP_FRAMES:
        raise BenchmarkError(f"{board} did not give {CLIP_FRAMES} frames of {width}x{height}")

    def ours(count: int) -> Cost:
        return capture_cost(shop, board, count, options)

    def peer(count: int) -> Cost:
        cost = run(["ffmpeg", "-v", "error", "-progress", "-", "-filter_threads", 1, "-threads", 1,
                    "-stream_loop", -1, "-f", "rawvideo", "-pixel_format", "bayer_rggb8",
                    "-video_size", f"{width}x{height}", "-i", bayer, "-vf", FILTERS,
                    "-frames:v", count, "-f", "null", "-"])
        if f"frame={count}\n" not in cost.output:
            raise BenchmarkError(f"ffmpeg did not filter {count} frames:\n{cost.output}")
        return cost

    costs = race(lambda: ours(CLIP_FRAMES + frames), lambda: ours(CLIP_FRAMES),
                 lambda: peer(CLIP_FRAMES + frames), lambda: peer(CLIP_FRAMES))
    our_ms, peer_ms = ((long.seconds - short.seconds) * 1000 / frames
                       for long, short in (costs[:2], costs[2:]))
    return Figure(f"{board} at {width}x{height} against ffmpeg's filters", peer_ms / our_ms, "x",
                  f"{our_ms:.2f} ms a frame against {peer_ms:.2f} ms", at_least=at_least)
