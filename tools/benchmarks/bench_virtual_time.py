"""How much faster than real time a Python host runs that polls its camera ten times a second."""

import sys
import time
from collections.abc import Iterator

from harness import ROUNDS, Benchmark, Command, Figure, Workshop, run
from video_peer import photograph

SECONDS = 120
LOOP = f"""
import time
for _ in range({10 * SECONDS}):
    assert poll()
    time.sleep(0.1)
"""
HOSTS = {
    "ss11x": """
import os, serial
port = serial.Serial(os.environ["CAMSIM_SERIAL"], 19200, timeout=0.1)
def poll():
    port.write(bytes.fromhex("05 01 0F 23 02"))
    return port.read(3) == bytes.fromhex("03 76 34")
""",
    "mb86s02": """
import os, smbus2
bus = smbus2.SMBus(int(os.environ["CAMSIM_I2C_BUS"]))
def poll():
    return bus.read_byte_data(0x61, 0x07) == 0xB0
""",
}
TIMES_REAL_TIME = {"ss11x": 30, "mb86s02": 100}


def wall_seconds(command: Command) -> float:
    start = time.perf_counter()
    run(command)
    return time.perf_counter() - start


def measure(shop: Workshop) -> Iterator[Figure]:
    for board, host in HOSTS.items():
        scenario = shop.scratch / "alone.yaml"
        scenario.write_text(f"board: {board}\nset: {{scene: {photograph(shop)}}}\n"
                            f"steps:\n  - wait: {SECONDS} s\n")
        commands: list[Command] = [
            [shop.camsim, "exec", board, "--set", f"scene={photograph(shop)}", "--virtual-time",
             "--", sys.executable, "-c", host + LOOP],
            [shop.camsim, "run", scenario]]
        rounds = [list(map(wall_seconds, commands)) for _ in range(ROUNDS)]
        hosted, alone = (min(times[n] for times in rounds) for n in (0, 1))
        yield Figure(f"a polling host on {board} against real time", SECONDS / hosted, "x",
                     f"{hosted:.2f} s for {SECONDS} s", at_least=TIMES_REAL_TIME[board])
        yield Figure(f"its speed against that of {board} alone", alone / hosted, "x",
                     f"alone, it runs at {SECONDS / alone:.0f} times real time", at_least=0.5)


BENCHMARK = Benchmark("virtual-time", ["camsim"], measure)
