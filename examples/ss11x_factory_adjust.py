#!/usr/bin/env python3
"""Does the factory adjustment of an SS-11X camera over its serial port, and stores it.

Point the camera at an even white or grey card. With a simulated one:

    camsim exec ss11x --virtual-time --eeprom camera.bin -- \\
        python3 examples/ss11x_factory_adjust.py \\
        --light 'camsim ctl set' --meter 'camsim ctl get ccd_level'
"""

import argparse
import os
import shlex
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import serial  # type: ignore[import]


class Field(NamedTuple):
    category: int
    byte: int
    low_bit: int = 0
    width: int = 8


DEFON = Field(1, 1, 6, 1)
WBR = Field(4, 1)
WBB = Field(4, 3)
AGCCNT = Field(8, 3)
DETREFL = Field(11, 5)
DETREFM = Field(11, 9, 0, 2)
ADJMODE = Field(12, 2)
PREWBMODE = Field(12, 3)
CCDLEV = Field(12, 4, 0, 1)
AGCMINFIN = Field(12, 4, 5, 1)
BLMDETFIN = Field(12, 4, 6, 1)
CPUHOLD = Field(12, 5, 0, 1)
AGCMIN = Field(19, 1)
WHOLE_SEARCH_AREA = (Field(11, 13), bytes([0, 0, 0xFF, 0xFF, 0xF0]))  # HSRTL to VWIDTHM.
BLEMISH_TABLE = Field(11, 20)

NORMAL, ADJUST_AGC_MINIMUM, ADJUST_WHITE_BALANCE, ADJUST_BLEMISHES = 0x00, 0x20, 0x21, 0x22
READ, WRITE, STORE_CATEGORY, STORE_ALL = 1, 2, 4, 7
FIRST_ERROR_CODE = 0xF0
STANDARD_VOLTS = 0.25
PATIENCE = 600  # Fields.
LONGEST_FIELD = 1 / 50  # PAL's, in seconds.


class AdjustmentError(Exception):
    pass


class Port(Protocol):
    def read(self, size: int, /) -> bytes: ...

    def write(self, data: bytes, /) -> int | None: ...


@dataclass
class Camera:
    port: Port
    clock: Callable[[], float] = time.monotonic

    def command(self, *body: int) -> bytes:
        request = bytes([len(body) + 1, *body])
        self.port.write(request)
        length = self.port.read(1)
        if length and length[0] >= FIRST_ERROR_CODE:
            raise AdjustmentError(f"{request.hex(' ')} got error {length[0]:02X}")
        reply = self.port.read(length[0] - 1) if length else b""
        if not length or len(reply) != length[0] - 1:
            raise AdjustmentError(f"{request.hex(' ')} got no whole reply: check the baud rate")
        return reply

    def read(self, category: int, byte: int, count: int = 1) -> bytes:
        return self.command(READ, category, byte, count)

    def write(self, first: Field, data: bytes) -> None:
        self.command(WRITE, first.category, first.byte, *data)
        self.pass_fields(2)  # It takes effect at the next VD.

    def get(self, field: Field) -> int:
        return self.read(field.category, field.byte)[0] >> field.low_bit & (1 << field.width) - 1

    def set(self, field: Field, value: int) -> None:
        others = self.read(field.category, field.byte)[0] & ~(2**field.width - 1 << field.low_bit)
        self.write(field, bytes([others | value << field.low_bit]))

    def pass_fields(self, count: int) -> None:
        done = self.clock() + count * LONGEST_FIELD
        while (left := done - self.clock()) > 0:
            time.sleep(left)

    def await_flag(self, flag: Field, task: str) -> None:
        for _ in range(PATIENCE):
            if self.get(flag):
                return
            self.pass_fields(1)
        raise AdjustmentError(f"{task} did not finish")

    def await_rest(self, *fields: Field) -> list[int]:
        interval = 15
        before: list[int] = []
        for _ in range(PATIENCE // interval):
            self.pass_fields(interval)
            now = [self.get(field) for field in fields]
            if before and all(abs(a - b) <= 1 for a, b in zip(now, before)):
                return now
            before = now
        raise AdjustmentError("the camera does not settle: is the light steady?")

    def store(self, *body: int, busy_fields: int) -> None:
        """Any command would be refused meanwhile."""
        self.command(*body)
        self.pass_fields(busy_fields + 5)


@dataclass
class Bench:
    """The lamp and the oscilloscope, worked by commands or else by the operator."""

    light_command: list[str]
    meter_command: list[str]
    lux: float

    def light(self, instruction: str, lux: float, kelvin: int = 3200) -> None:
        if self.light_command:
            subprocess.run([*self.light_command, f"lux={lux:.1f}", f"kelvin={kelvin}"], check=True)
        else:
            input(f"{instruction}, then press Enter: ")

    def reach_standard_level(self, camera: Camera) -> None:
        instruction = "Dim or brighten the light until CCD-OUT shows 250 mV"
        if not self.meter_command:
            input(f"{instruction}, then press Enter: ")
            return
        for _ in range(12):
            camera.pass_fields(6)
            volts = float(subprocess.check_output(self.meter_command))
            if abs(volts / STANDARD_VOLTS - 1) < 0.01:
                return
            self.lux *= STANDARD_VOLTS / max(volts, STANDARD_VOLTS / 2)
            self.light(f"{instruction} (it shows {1000 * volts:.0f} mV)", self.lux)
        raise AdjustmentError("CCD-OUT does not reach 250 mV")


def adjust_agc_minimum(camera: Camera, bench: Bench) -> None:
    bench.light("Light the card at 3200 K", bench.lux)
    camera.set(ADJMODE, ADJUST_AGC_MINIMUM)
    bench.reach_standard_level(camera)
    camera.set(CCDLEV, 1)
    camera.await_flag(AGCMINFIN, "the AGC minimum adjustment")
    print(f"AGCMIN {camera.get(AGCMIN):02X}h")
    camera.set(ADJMODE, NORMAL)


def adjust_white_balance(camera: Camera, bench: Bench) -> None:
    camera.set(PREWBMODE, 0)
    camera.set(ADJMODE, ADJUST_WHITE_BALANCE)
    for step, kelvin in enumerate([3200, 2500, 9500], start=1):
        # The step comes before its filter, or the last step would record the new light.
        camera.set(PREWBMODE, step)
        if step > 1:
            bench.light(f"Put in the filter for {kelvin} K", bench.lux, kelvin)
        red, blue = camera.await_rest(WBR, WBB)
        print(f"{kelvin} K: WBR {red:02X}h, WBB {blue:02X}h")
    camera.set(ADJMODE, NORMAL)
    camera.set(PREWBMODE, 0)


def find_blemishes(camera: Camera, bench: Bench, threshold: int) -> None:
    bench.light("Take the filter out and cap the lens", 0)
    camera.set(DEFON, 1)
    camera.write(*WHOLE_SEARCH_AREA)
    camera.set(DETREFL, threshold & 0xFF)
    camera.set(DETREFM, threshold >> 8)
    camera.set(ADJMODE, ADJUST_BLEMISHES)
    camera.await_flag(BLMDETFIN, "blemish detection")
    for slot in range(8):
        entry = camera.read(BLEMISH_TABLE.category, BLEMISH_TABLE.byte + 4 * slot, 4)
        column, row, level = (int.from_bytes(entry, "little") >> n & 0x3FF for n in (0, 10, 20))
        if level:
            print(f"blemish at column {column}, row {row}, of level {level}")
    camera.set(ADJMODE, NORMAL)


def store(camera: Camera, bench: Bench) -> None:
    # In the dark the firmware lowers chroma and aperture, and that must not be stored.
    bench.light("Uncap the lens", bench.lux)
    camera.await_rest(AGCCNT)
    camera.set(CPUHOLD, 1)
    camera.store(STORE_ALL, 0, 1, 2, busy_fields=360)
    camera.set(CPUHOLD, 0)
    camera.store(STORE_CATEGORY, CPUHOLD.category, CPUHOLD.byte, 1, busy_fields=18)
    print("stored: restart the camera")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("port", nargs="?", default=os.environ.get("CAMSIM_SERIAL"),
                        help="the serial port (default: $CAMSIM_SERIAL)")
    parser.add_argument("--baud", type=int, choices=[9600, 19200], default=19200)
    parser.add_argument("--light", type=shlex.split, default=[], metavar="COMMAND",
                        help="sets the light, given lux=N kelvin=N (default: ask the operator)")
    parser.add_argument("--meter", type=shlex.split, default=[], metavar="COMMAND",
                        help="prints the volts at CCD-OUT (default: ask the operator)")
    parser.add_argument("--clock", type=shlex.split, default=[], metavar="COMMAND",
                        help="prints the camera's time in seconds (default: the wall clock)")
    parser.add_argument("--lux", type=float, default=1000, help="the light to start with")
    parser.add_argument("--threshold", type=int, default=32,
                        help="the least level of a blemish, from 1 to 1023 (default: 32)")
    options = parser.parse_args()
    if not options.port:
        parser.error("name a serial port, or run this under camsim exec")
    if not 1 <= options.threshold <= 1023:
        parser.error("--threshold must be from 1 to 1023")

    bench = Bench(options.light, options.meter, options.lux)
    try:
        with serial.Serial(options.port, options.baud, timeout=10) as port:
            camera = Camera(port)
            if options.clock:
                camera.clock = lambda: float(subprocess.check_output(options.clock))
            adjust_agc_minimum(camera, bench)
            adjust_white_balance(camera, bench)
            find_blemishes(camera, bench, options.threshold)
            store(camera, bench)
    except EOFError:
        sys.exit("\nnobody answered: without an operator, give --light and --meter")
    except (AdjustmentError, OSError, ValueError, subprocess.CalledProcessError) as error:
        sys.exit(f"the adjustment failed: {error}")


if __name__ == "__main__":
    main()
