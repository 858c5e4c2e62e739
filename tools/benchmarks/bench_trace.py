"""Every pin written to a VCD and to an FST file, against Verilator on the reference."""

from collections.abc import Iterator
from pathlib import Path

from harness import Benchmark, Command, Cost, Figure, Workshop, race, run, speedup

LINES = 10 * 525


def write(command: Command, file: Path) -> Cost:
    file.unlink(missing_ok=True)  # Neither side pays for freeing the last round's file.
    return run([*command, file])


def against_verilator(shop: Workshop, kind: str, at_least: float) -> Figure:
    files = shop.scratch / f"camsim.{kind}", shop.scratch / f"verilator.{kind}"
    trace: Command = [shop.camsim, "trace", "cxd1261", "--pins", "all", "--for", f"{LINES}lines",
                      "--set", "ED0=0", "--set", "ED1=0", "--set", "ED2=0", "-o"]
    ours, peer = race(lambda: write(trace, files[0]),
                      lambda: write([shop.program(f"bench_verilator_{kind}"), LINES], files[1]))
    run([shop.camsim, "diff", *files])  # Both must have written the same waveform.
    return speedup(f"all pins to {kind.upper()} against Verilator", ours, peer, at_least)


def measure(shop: Workshop) -> Iterator[Figure]:
    yield against_verilator(shop, "vcd", at_least=5)
    yield against_verilator(shop, "fst", at_least=3)


BENCHMARK = Benchmark("trace", ["camsim", "bench_verilator_vcd", "bench_verilator_fst"], measure)
