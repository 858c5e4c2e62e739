#!/usr/bin/env python3
"""Lists the EEPROM of an MCB100/101 camera, after writing any bytes that it is given.

This stores a set-up level of 5 IRE in a simulated one:

    camsim exec mcb100 --virtual-time --eeprom camera.bin -- \\
        python3 examples/mcb100_eeprom.py --write 03=69
"""

import argparse
import os
import shlex
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import serial  # type: ignore[import]

E2WR, E2WEN, E2RSW, E2RAL1 = 0x01, 0x02, 0x08, 0x10
SPRS, SW = 0x02, 0x08
READ, WRITE, ENABLE, PROHIBIT = 0xA8, 0xA4, 0xA3, 0xA0
SIZE, BLOCK = 128, 32
FIELD_SECONDS = 1001 / 60000

# A category gives out a byte only for one that it takes, so fetching a block writes these three.
# They get the factory's values, which AE and AWB replace at once, and then padding.
FETCHES = {5: bytes.fromhex("1E FF 80").ljust(18, b"\0"),
           6: bytes.fromhex("3A 26 48 D0 04").ljust(11, b"\0"),
           10: bytes(3)}


class CameraError(Exception):
    pass


class Port(Protocol):
    def read(self, size: int, /) -> bytes: ...

    def write(self, data: bytes, /) -> int | None: ...


@dataclass
class Camera:
    port: Port
    clock: Callable[[], float]

    def exchange(self, category: int, data: bytes, then_fields: int = 1) -> bytes:
        packet = bytes([len(data) + 2, category]) + data
        self.port.write(packet)
        reply = self.port.read(len(packet))
        if len(reply) != len(packet):
            raise CameraError(f"CAT{category} got no whole reply: check the cable")
        if reply[0] != 0:
            raise CameraError(f"CAT{category} found the camera's buffer full")
        done = self.clock() + then_fields * FIELD_SECONDS
        while (left := done - self.clock()) > 0:
            time.sleep(left)
        return reply[2:]

    def eeprom_command(self, request: int, code: int = 0, address: int = 0, data: int = 0) -> None:
        """It is carried out two fields later, and stands until the next."""
        guard = SPRS | SW if request & E2RSW else 0  # Or reading would disturb the picture.
        self.exchange(8, bytes([0, guard, 0, 0, request, code, address, data, 0, 0, 0]),
                      then_fields=2)

    def write(self, changes: dict[int, int]) -> None:
        self.eeprom_command(E2WEN, ENABLE)
        for address, value in changes.items():
            self.eeprom_command(E2WR, WRITE, address, value)
        self.eeprom_command(E2WEN, PROHIBIT)

    def read(self) -> bytes:
        image = b""
        for block in range(SIZE // BLOCK):
            self.eeprom_command(E2RSW | E2RAL1 << block, READ)
            self.eeprom_command(E2RSW)
            image += b"".join(self.exchange(*fetch) for fetch in FETCHES.items())
        self.eeprom_command(0)  # AE and AWB are blind until E2RSW is cleared.
        return image


def change(text: str) -> tuple[int, int]:
    address, value = (int(part, 16) for part in text.split("="))
    if not (0 <= address < SIZE and 0 <= value <= 0xFF):
        raise ValueError(text)
    return address, value


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("port", nargs="?", default=os.environ.get("CAMSIM_SERIAL"))
    parser.add_argument("--write", type=change, action="append", default=[],
                        metavar="ADDRESS=BYTE", help="in hexadecimal; may be repeated")
    parser.add_argument("--clock", type=shlex.split, metavar="COMMAND",
                        help="prints the camera's time in seconds, if that is not the wall clock's")
    options = parser.parse_args()
    if options.port is None:
        parser.error("name a serial port")

    def clock() -> float:
        return float(subprocess.check_output(options.clock)) if options.clock else time.monotonic()

    changes = dict(options.write)
    try:
        with serial.Serial(options.port, 9600, timeout=10) as port:
            camera = Camera(port, clock)
            if changes:
                camera.write(changes)
            image = camera.read()
        for address, value in changes.items():
            if image[address] != value:
                raise CameraError(f"{address:02X}h did not take {value:02X}h")
    except (CameraError, OSError, subprocess.CalledProcessError) as error:
        print(f"{parser.prog}: {error}", file=sys.stderr)
        return 1
    for address in range(0, SIZE, 16):
        print(f"{address:02X}: {image[address:address + 16].hex(' ').upper()}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
