"""How long a board takes to start, which `explore` and `run` pay each time, against 0.3.0."""

from collections.abc import Iterator
from functools import partial

from harness import BOARDS, Benchmark, Command, Figure, Workshop, race, run
from releases import released_camsim

ROUNDS = 20


def measure(shop: Workshop) -> Iterator[Figure]:
    programs = shop.camsim, released_camsim(shop)
    scenario = shop.scratch / "start.yaml"

    def milliseconds(*commands: Command) -> list[float]:
        return [1000 * cost.seconds for cost in race(
            *(partial(run, [program, *words]) for words in commands for program in programs),
            times=ROUNDS)]

    def figure(what: str, ours: float, old: float, at_least: float | None) -> Figure:
        return Figure(f"{what} against 0.3.0", old / ours, "x",
                      f"{ours:.1f} ms against {old:.1f} ms", at_least=at_least)

    for board in BOARDS:
        scenario.write_text(f"board: {board}\nsteps: [wait: 1frames]\n")
        our_load, old_load, our_run, old_run, our_exec, old_exec = milliseconds(
            ["--version"], ["run", scenario], ["exec", board, "--virtual-time", "--", "/bin/true"])
        # A search forks a process that is already loaded.
        yield figure(f"{board}'s start for a point of a search", our_exec - our_load,
                     old_exec - old_load, 2)
        yield figure(f"{board}'s whole exec", our_exec, old_exec, None)
        yield figure(f"{board}'s whole scenario of one frame", our_run, old_run, None)


BENCHMARK = Benchmark("start", ["camsim"], measure)
