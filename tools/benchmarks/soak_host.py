"""The host of bench_soak.py, under `camsim exec BOARD --paused`.

Usage: soak_host.py BOARD SECONDS PHOTOGRAPH FOOTAGE

It writes and reads back without a pause, through the port that a real host would use. Every few
seconds a second client changes the light and takes a picture.
"""

import itertools
import json
import os
import sys
from collections.abc import Callable
from functools import reduce
from operator import xor

from serial import Serial  # type: ignore[import]
from smbus2 import SMBus

from camsim import Client
from harness import resident_megabytes

Exchange = Callable[[int], bool]  # Takes a byte to store, and says whether the answer was right.

VISIT_SECONDS = 10
PATIENCE = 60
A_KG, SHARPNESS = 0x20, 0x06


def cxd1261(board: Client) -> Exchange:
    board.set(PS=0)

    def exchange(value: int) -> bool:
        load = 0x100 + value % 0xF0
        board.set(shutter_word=0x400 | load)
        board.wait("3 fields")
        clocks = (262 - (0x1FF - load)) * 910 + 498
        return abs(board.number("exposure") * 315e6 / 22 - clocks) < 0.5
    return exchange


def ss11x(board: Client) -> Exchange:
    port = Serial(os.environ["CAMSIM_SERIAL"], 19200, timeout=PATIENCE)

    def exchange(value: int) -> bool:
        port.write(bytes([5, 2, 0x0F, 0x23, value]))
        echo = port.read(2)
        board.wait("1 field")
        port.write(bytes([5, 1, 0x0F, 0x23, 1]))
        return bool(echo == port.read(2) == bytes([2, value]))
    return exchange


def mb86s02(_: Client) -> Exchange:
    bus = SMBus(int(os.environ["CAMSIM_I2C_BUS"]))

    def exchange(value: int) -> bool:
        bus.write_byte_data(0x61, A_KG, value)
        return bool(bus.read_byte_data(0x61, A_KG) == value)
    return exchange


def mcb100(board: Client) -> Exchange:
    port = Serial(os.environ["CAMSIM_SERIAL"], 9600, timeout=PATIENCE)

    def exchange(value: int) -> bool:
        before = int(board.number("VREFY"))
        port.write(bytes([3, 4, value]))
        reply = port.read(3)
        board.wait("1 field")
        # Just before SCSBUSY falls, the module gives out 00 instead of what it holds.
        return reply in (bytes([0, 0, before]), bytes(3)) and board.number("VREFY") == value
    return exchange


def ccb_ex37(_: Client) -> Exchange:
    port = Serial(os.environ["CAMSIM_SERIAL"], 19200, timeout=PATIENCE)

    def packet(*content: int) -> bytes:
        return bytes([*content, reduce(xor, content)])

    def exchange(value: int) -> bool:
        port.write(packet(0x86, SHARPNESS, 2, value, 0))
        done = port.read(8) == packet(0xF8, 0, 0) + packet(0xFC, 0, 0)
        port.write(packet(0x81, SHARPNESS, 0))
        return bool(port.read(6) == packet(0xFA, 0, 2, value, 0) and done)
    return exchange


def soak(board: Client, exchange: Exchange, seconds: float, photograph: str,
         footage: str) -> dict[str, float]:
    lights = itertools.cycle([(photograph, 2000), (footage, 300), ("backlit", 50),
                              (photograph, 5000), ("spot", 10)])
    exchanges = wrong = 0
    early = late = next_visit = 0.0
    while (time := board.time) < seconds:
        if time >= next_visit:
            next_visit += VISIT_SECONDS
            scene, lux = next(lights)
            with Client() as visitor:
                visitor.set(scene=scene, lux=lux)
                visitor.snap()
                visitor.events()
        if time < seconds / 10:
            early = max(early, resident_megabytes(os.getppid()))
        elif time > seconds * 9 / 10:
            late = max(late, resident_megabytes(os.getppid()))
        exchanges += 1
        wrong += not exchange(exchanges % 256)
    return {"exchanges": exchanges, "wrong": wrong, "early": early, "late": late}


if __name__ == "__main__":
    hosts = {host.__name__: host for host in (cxd1261, ss11x, mb86s02, mcb100, ccb_ex37)}
    with Client() as client:
        host = hosts[sys.argv[1].replace("-", "_")]
        # Left to itself, the timing generator would be through the hour in seconds.
        if host is not cxd1261:
            client.resume()
        print(json.dumps(soak(client, host(client), float(sys.argv[2]), *sys.argv[3:])))
