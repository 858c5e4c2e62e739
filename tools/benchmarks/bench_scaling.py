"""Ten times the frames, steps or trace length, against the time for one."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from harness import Benchmark, Cost, Figure, Workshop, race, run
from video_peer import capture_cost, footage

# Each size makes the short run last several times as long as starting does.
FRAMES = {"cxd1261": 100, "ss11x": 100, "mb86s02": 300, "mcb100": 200, "ccb-ex37": 100}
STEPS = 10_000
TRACED_FRAMES = 200


def tenfold(what: str, size: int, cost: Callable[[int], Cost]) -> Figure:
    short, long = race(partial(cost, size), partial(cost, 10 * size))
    return Figure(f"ten times the {what}", long.seconds / short.seconds, "x",
                  f"{short.seconds:.2f} s for {size}, then {long.seconds:.2f} s", below=11)


def scenario_cost(shop: Workshop, steps: int) -> Cost:
    file = shop.scratch / "steps.yaml"
    lap = ["i2c: {address: 0x61, write: 07, expect: B0}", "set: {lux: 400}", "wait: 100 us",
           "expect: {probe: T_HWID, equals: 0xB0}"]
    file.write_text("board: mb86s02\nsteps:\n"
                    + "".join(f"  - {step}\n" for step in lap) * (steps // len(lap)))
    return run([shop.camsim, "run", file])


def trace_file(shop: Workshop, kind: str, frames: int) -> Path:
    return shop.scratch / f"{frames}.{kind}"


def trace_cost(shop: Workshop, kind: str, frames: int) -> Cost:
    file = trace_file(shop, kind, frames)
    file.unlink(missing_ok=True)
    return run([shop.camsim, "trace", "cxd1261", "--for", f"{frames}frames", "-o", file])


def reading_cost(shop: Workshop, words: list[str], frames: int) -> Cost:
    return run([shop.camsim, *words, trace_file(shop, "vcd", frames)])


def measure(shop: Workshop) -> Iterator[Figure]:
    for board, frames in FRAMES.items():
        yield tenfold(f"frames from {board}", frames,
                      partial(capture_cost, shop, board, footage(shop)))
    yield tenfold("steps in a scenario", STEPS, partial(scenario_cost, shop))
    for kind in ("vcd", "fst", "pulses"):
        yield tenfold(f"frames traced to {kind}", TRACED_FRAMES, partial(trace_cost, shop, kind))
    for words in (["measure"], ["check", "--against", "eia"]):
        yield tenfold(f"trace for {words[0]}", TRACED_FRAMES, partial(reading_cost, shop, words))


BENCHMARK = Benchmark("scaling", ["camsim"], measure)
