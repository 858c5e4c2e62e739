"""Every line-rate pin as a SystemC signal, against Verilator on the reference."""

from collections.abc import Iterator

from harness import Benchmark, BenchmarkError, Figure, Workshop, race, run, speedup

LINES = 60 * 525  # Two seconds.


def measure(shop: Workshop) -> Iterator[Figure]:
    ours, peer = race(lambda: run([shop.program("bench_live_signals"), LINES]),
                      lambda: run([shop.program("bench_verilator"), LINES]))
    if not int(ours.output) == int(peer.output) == LINES:
        raise BenchmarkError(f"HD rose {int(ours.output)} and {int(peer.output)} times")
    yield speedup("live signals against Verilator -O3", ours, peer, at_least=20)


BENCHMARK = Benchmark("live", ["bench_live_signals", "bench_verilator"], measure)
