"""Every pin written to a VCD file, against Verilator --trace on the reference."""

from collections.abc import Iterator
from pathlib import Path

from harness import Benchmark, Command, Cost, Figure, Workshop, race, run, speedup

LINES = 10 * 525


def write(command: Command, file: Path) -> Cost:
    file.unlink(missing_ok=True)  # Neither side pays for freeing the last round's file.
    return run([*command, file])


def measure(shop: Workshop) -> Iterator[Figure]:
    files = shop.scratch / "camsim.vcd", shop.scratch / "verilator.vcd"
    trace: Command = [shop.camsim, "trace", "cxd1261", "--pins", "all", "--for", f"{LINES}lines",
                      "--set", "ED0=0", "--set", "ED1=0", "--set", "ED2=0", "-o"]
    ours, peer = race(lambda: write(trace, files[0]),
                      lambda: write([shop.program("bench_verilator_trace"), LINES], files[1]))
    run([shop.camsim, "diff", *files])  # Both must have written the same waveform.
    yield speedup("all pins to VCD against Verilator --trace", ours, peer, at_least=5)


BENCHMARK = Benchmark("trace", ["camsim", "bench_verilator_trace"], measure)
