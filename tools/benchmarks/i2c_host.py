"""The host of bench_i2c.py, under `camsim exec mb86s02`. Usage: i2c_host.py TASK COUNT"""

import fcntl
import json
import os
import signal
import sys
import time

from smbus2 import SMBus

from harness import resident_megabytes

BUS = int(os.environ["CAMSIM_I2C_BUS"])
SENSOR, T_HWID, I2C_SLAVE = 0x61, 0x07, 0x703
STEADY_REGISTERS = 0x30  # Those below this address never change by themselves.


def time_reads(count: int) -> list[float]:
    seconds = []
    with SMBus(BUS) as bus:
        for _ in range(count):
            start = time.perf_counter()
            value = bus.read_byte_data(SENSOR, T_HWID)
            seconds.append(time.perf_counter() - start)
            if value != 0xB0:
                sys.exit(f"T_HWID read as {value:02X}")
    return seconds


def stream(count: int, with_signals: bool) -> dict[str, float]:
    """Each read moves the register address on, so a lost or repeated one shifts all after it."""
    fd = os.open(f"/dev/i2c-{BUS}", os.O_RDWR)
    fcntl.ioctl(fd, I2C_SLAVE, SENSOR)
    os.write(fd, b"\x00")
    registers = os.read(fd, 256)
    signals = wrong = 0

    def count_signal(*_: object) -> None:
        nonlocal signals
        signals += 1

    signal.signal(signal.SIGALRM, count_signal)
    if with_signals:
        signal.setitimer(signal.ITIMER_REAL, 0.0003, 0.0003)
    start = time.perf_counter()
    early = 0.0
    for n in range(count):
        value = os.read(fd, 1)[0]
        wrong += n % 256 < STEADY_REGISTERS and value != registers[n % 256]
        if n == count // 10:
            early = resident_megabytes(os.getppid())
    seconds = time.perf_counter() - start
    signal.setitimer(signal.ITIMER_REAL, 0)
    # The rest of the lap shows a slip among the last few.
    os.read(fd, -count % 256)
    wrong += os.read(fd, STEADY_REGISTERS) != registers[:STEADY_REGISTERS]
    return {"wrong": wrong, "signals": signals, "seconds": seconds, "early": early,
            "late": resident_megabytes(os.getppid())}


if __name__ == "__main__":
    task, transfers = sys.argv[1], int(sys.argv[2])
    result = time_reads(transfers) if task == "time" else stream(transfers, task == "signals")
    print(json.dumps(result))
