"""A camera on footage and on a photograph, against ffmpeg doing a colour processor's work."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from harness import BenchmarkError, Command, Cost, Figure, Workshop, race, run

FILTERS = ",".join([
    "format=rgb24",
    "colorchannelmixer=rr=1.1:rg=-0.1:gr=-0.2:gg=1.3:gb=-0.1:bg=-0.5:bb=1.5",
    "lutrgb=r=gammaval(0.45):g=gammaval(0.45):b=gammaval(0.45)",
    "format=yuv422p",
    "unsharp=3:3",
])
SHORT_RUN = 30
ROUNDS = 8  # A difference of two times needs a quiet round of each.
ORIGINAL = "/usr/lib/python3/dist-packages/skimage/data/astronaut.png"


def photograph(shop: Workshop) -> Path:
    file = shop.scratch / "photograph.png"
    if not file.exists():
        run(["ffmpeg", "-i", ORIGINAL, "-vf", "scale=1024:1024:flags=lanczos,crop=1024:768:0:0",
             file])
    return file


def footage(shop: Workshop) -> Path:
    """A pan over the photograph, with grain: 768x576, 4:2:0, 25 frames a second."""
    file = shop.scratch / "footage.y4m"
    if not file.exists():
        run(["ffmpeg", "-loop", 1, "-r", 25, "-i", photograph(shop), "-frames:v", 100, "-vf",
             "crop=768:576:2*n:n,noise=alls=4:allf=t,format=yuv420p", file])
    return file


def capture_command(shop: Workshop, board: str, scene: Path) -> list[str]:
    return [str(shop.camsim), "capture", board, "--set", f"scene={scene}", "--set", "noise=1"]


def capture_cost(shop: Workshop, board: str, scene: Path, frames: int,
                 options: Sequence[str] = ()) -> Cost:
    """From light to Y4M, which is discarded."""
    return run(["sh", "-c", 'exec "$@" > /dev/null', "sh", *capture_command(shop, board, scene),
                *options, "--frames", frames, "-o", "-"])


def ffmpeg_cost(source: Command, filters: str, frames: int) -> Cost:
    cost = run(["ffmpeg", "-v", "error", "-progress", "-", "-filter_threads", 1, "-threads", 1,
                "-stream_loop", -1, *source, "-vf", filters, "-frames:v", frames,
                "-f", "null", "-"])
    if f"frame={frames}\n" not in cost.output:
        raise BenchmarkError(f"ffmpeg did not filter {frames} frames:\n{cost.output}")
    return cost


def costs_of_a_frame(ours: Callable[[int], Cost], peer: Callable[[int], Cost],
                     frames: int) -> tuple[list[float], list[float]]:
    """Our milliseconds and the peer's: of CPU time, and by the wall clock. A short run is taken
    from a long one, so neither pays for starting."""
    costs = race(lambda: ours(SHORT_RUN + frames), lambda: ours(SHORT_RUN),
                 lambda: peer(SHORT_RUN + frames), lambda: peer(SHORT_RUN), times=ROUNDS)
    pairs = costs[:2], costs[2:]
    return ([(long.seconds - short.seconds) * 1000 / frames for long, short in pairs],
            [(long.wall_seconds - short.wall_seconds) * 1000 / frames for long, short in pairs])


def ratio(what: str, milliseconds: list[float], at_least: float) -> Figure:
    ours, peer = milliseconds
    return Figure(what, peer / ours, "x", f"{ours:.2f} ms a frame against {peer:.2f} ms",
                  at_least=at_least)


def against_ffmpeg(shop: Workshop, board: str, size: tuple[int, int], frames: int,
                   on_footage: float, in_cpu_time: float) -> Iterator[Figure]:
    width, height = size
    cpu, wall = costs_of_a_frame(
        lambda n: capture_cost(shop, board, footage(shop), n),
        lambda n: ffmpeg_cost(["-i", footage(shop)], f"scale={width}:{height}:flags=area,{FILTERS}",
                              n), frames)
    yield ratio(f"{board} on footage against ffmpeg, by the wall clock", wall, on_footage)
    yield ratio(f"{board} on footage against ffmpeg, in CPU time of both threads", cpu, in_cpu_time)

    # The peer's raw frames are the camera's own luma: noisy, and of the same size.
    clip, bayer = shop.scratch / "clip.y4m", shop.scratch / "clip.bayer"
    run([*capture_command(shop, board, photograph(shop)), "--frames", SHORT_RUN, "-o", clip])
    run(["ffmpeg", "-y", "-i", clip, "-pix_fmt", "gray", "-f", "rawvideo", bayer])
    if bayer.stat().st_size != width * height * SHORT_RUN:
        raise BenchmarkError(f"{board} did not give {SHORT_RUN} frames of {width}x{height}")
    raw: Command = ["-f", "rawvideo", "-pixel_format", "bayer_rggb8", "-video_size",
                    f"{width}x{height}", "-i", bayer]
    cpu, _ = costs_of_a_frame(lambda n: capture_cost(shop, board, photograph(shop), n),
                              lambda n: ffmpeg_cost(raw, FILTERS, n), frames)
    yield ratio(f"{board} on a photograph against ffmpeg's Bayer chain", cpu, at_least=4)
