"""Decoding captures of I2C and serial traffic, against sigrok-cli's decoders."""

import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from harness import Benchmark, BenchmarkError, Cost, Figure, Workshop, race, run, speedup

# The levels of two channels as the bits of a number, and for how many seconds they hold.
Stretch = tuple[int, float]


def serial_exchange() -> Iterator[Stretch]:
    """The SS-11X's gains are read once in each field. The host is on the first channel."""
    for channel, packet in enumerate(("05 01 0F 23 02", "03 76 34")):
        for byte in bytes.fromhex(packet):
            for bit in (0, *(byte >> n & 1 for n in range(8)), 1):
                yield 3 ^ (1 - bit) << channel, 1 / 19200
        yield 3, 0.00625


def i2c_exchange() -> Iterator[Stretch]:
    """A register of the MB86S02 is written and read back, at 100 kHz. SCL is the first channel."""
    for messages in ([b"\xC2\x20\x35"], [b"\xC2\x20", b"\xC3\x35"]):
        for message in messages:
            yield from ((3, 5e-6), (1, 5e-6), (0, 2e-6))
            for place, byte in enumerate(message):
                is_last_read = message[0] % 2 == 1 and place == len(message) - 1
                for bit in (*(byte >> n & 1 for n in range(7, -1, -1)), int(is_last_read)):
                    yield from ((2 * bit, 3e-6), (2 * bit + 1, 5e-6), (2 * bit, 2e-6))
            yield (0 if message is messages[-1] else 2), 3e-6
        yield from ((1, 5e-6), (3, 300e-6))


@dataclass(frozen=True)
class Traffic:
    board: str
    channels: tuple[str, str]
    exchange: list[Stretch]
    decoder: str
    annotations: str
    reply: str  # It is once in each exchange.
    last_byte: str


SERIAL = Traffic("ss11x", ("SI", "SO"), list(serial_exchange()), "uart:tx=SI:rx=SO:baudrate=19200",
                 "uart=rx-data:tx-data", "< 03 76 34", ": 34")
I2C = Traffic("mb86s02", ("SCL", "SDA"), list(i2c_exchange()), "i2c",
              "i2c=address-read:address-write:data-read:data-write", "< 35", "read: 35")
# The samples a second, and how many exchanges the shorter capture has.
CAPTURES = [(SERIAL, 1_000_000, 3000), (SERIAL, 24_000_000, 500),
            (I2C, 1_000_000, 5000), (I2C, 24_000_000, 3000)]


def write_session(path: Path, traffic: Traffic, rate: int, exchanges: int) -> Path:
    exchange, time = bytearray(), 0.0
    for levels, seconds in traffic.exchange:
        time += seconds
        exchange += bytes([levels]) * (round(time * rate) - len(exchange))
    per_chunk = 4_000_000 // len(exchange)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("version", "2")
        archive.writestr("metadata", "[device 1]\ncapturefile=logic-1\ntotal probes=2\n"
                         f"samplerate={rate} Hz\nprobe1={traffic.channels[0]}\n"
                         f"probe2={traffic.channels[1]}\nunitsize=1\n")
        archive.writestr("logic-1-1", b"\3" * (rate // 100))
        for number, done in enumerate(range(0, exchanges, per_chunk), 2):
            archive.writestr(f"logic-1-{number}", exchange * min(per_chunk, exchanges - done))
    return path


def counted(cost: Cost, text: str, exchanges: int) -> Cost:
    found = len(re.findall(re.escape(text), cost.output))
    if found != exchanges:
        raise BenchmarkError(f"{text!r} was decoded {found} times, not {exchanges}")
    return Cost(cost.seconds, cost.megabytes, "")


def measure_capture(shop: Workshop, traffic: Traffic, rate: int, count: int) -> Iterator[Figure]:
    def decode(path: Path, exchanges: int) -> Cost:
        # A child of this process would count this process's memory as its own.
        peak = shop.scratch / "peak"
        cost = run(["time", "-f", "%M", "-o", peak, shop.camsim, "decode", traffic.board, path])
        return counted(Cost(cost.seconds, int(peak.read_text()) * 1024 / 1e6, cost.output),
                       traffic.reply, exchanges)

    short = write_session(shop.scratch / "short.sr", traffic, rate, count)
    long = write_session(shop.scratch / "long.sr", traffic, rate, 10 * count)
    ours, peer = race(lambda: decode(short, count), lambda: counted(
        run(["sigrok-cli", "-i", short, "-P", traffic.decoder, "-A", traffic.annotations]),
        traffic.last_byte, count))
    longer = decode(long, 10 * count)
    what = f"{traffic.board}'s traffic at {rate // 1_000_000} MHz"
    yield speedup(f"decode of {what} against sigrok-cli", ours, peer, at_least=10)
    yield Figure(f"decode's peak memory for ten times as much of {what}",
                 longer.megabytes / ours.megabytes, "x",
                 f"{longer.megabytes:.0f} MB and {ours.megabytes:.0f} MB", below=1.2)


def measure(shop: Workshop) -> Iterator[Figure]:
    for traffic, rate, count in CAPTURES:
        yield from measure_capture(shop, traffic, rate, count)


BENCHMARK = Benchmark("decode", ["camsim"], measure)
