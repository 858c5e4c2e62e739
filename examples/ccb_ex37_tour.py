#!/usr/bin/env python3
"""Names a CCB-EX37, focuses at three zoom positions, keeps them as presets and visits them.

    camsim exec ccb-ex37 --set scene=bars --eeprom camera.bin -- examples/ccb_ex37_tour.py
"""

import argparse
import os
import struct
import sys
from functools import reduce
from operator import xor

import serial  # type: ignore[import]

RRQ_PARA, RRQ_HLIMIT, WRQ_PARA, WRQ_STR = 0x81, 0x84, 0x86, 0x87
LOAD_LENS, SAVE_LENS = 0xA0, 0xA2
RRQ_VER, RRQ_ID, WRQ_ID = 0xB1, 0xB2, 0xB4
ACK, NAK, RESP, PEND, DONE = range(0xF8, 0xFD)
ZOOM, FOCUS = 0xC0, 0xC2
ONE_SHOT = 0x40
T2 = 10.0
ERRORS = {0x20: "reception error", 0x21: "wrong checksum", 0x22: "unknown command",
          0x23: "unknown function", 0x24: "invalid data", 0x25: "over the limit",
          0x26: "no such data"}


class CameraError(Exception):
    """The camera refused a request, or did not answer as the protocol says."""


class Camera:
    def __init__(self, port: serial.Serial) -> None:
        self.port = port

    def read(self, command: int, function: int = 0) -> bytes:
        self._send(command, function, b"")
        return self._expect(RESP)

    def write(self, command: int, function: int, data: bytes) -> None:
        """Returns once the camera has carried it out."""
        self._send(command, function, data)
        self._expect(ACK)
        self._expect(DONE)

    def parameter(self, function: int) -> int:
        return int.from_bytes(self.read(RRQ_PARA, function), "little")

    def _send(self, command: int, function: int, data: bytes) -> None:
        packet = bytes([command, function, len(data)]) + data
        self.port.write(packet + bytes([reduce(xor, packet)]))

    def _receive(self, count: int) -> bytes:
        data = bytes(self.port.read(count))
        if len(data) < count:
            raise CameraError("the camera did not answer")
        return data

    def _expect(self, wanted: int) -> bytes:
        kind = PEND
        while kind == PEND:
            header = self._receive(3)
            rest = self._receive(header[2] + 1)
            if reduce(xor, header + rest):
                raise CameraError("an answer had a wrong checksum")
            kind = header[0]
            if kind == PEND and wanted == ACK:  # It acknowledges a write that has to wait.
                return b""
        if kind == NAK:
            raise CameraError(f"the camera refused: {ERRORS.get(rest[0], hex(rest[0]))}")
        if kind != wanted:
            raise CameraError(f"expected answer {wanted:02X}, but got {kind:02X}")
        return rest[:-1]


def tour(camera: Camera, name: bytes) -> None:
    model, version = camera.read(RRQ_VER)
    camera.write(WRQ_ID, 0, name)
    print(f"model {model:02X}, version {version >> 4}.{version & 15},"
          f" ID {camera.read(RRQ_ID).decode().strip()}")

    wide, tele = struct.unpack("<HH", camera.read(RRQ_HLIMIT, ZOOM))
    stops = {1: tele, 2: (wide + tele) // 2, 3: wide}
    camera.write(WRQ_STR, FOCUS, bytes([0]))
    for channel, zoom in stops.items():
        camera.write(WRQ_PARA, ZOOM, struct.pack("<H", zoom))
        camera.write(WRQ_STR, FOCUS, bytes([ONE_SHOT]))
        camera.write(SAVE_LENS, 0, bytes([channel]))
    for channel in stops:
        camera.write(LOAD_LENS, 0, bytes([channel]))
        print(f"preset {channel}: zoom {camera.parameter(ZOOM)}, focus {camera.parameter(FOCUS)}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("port", nargs="?", default=os.environ.get("CAMSIM_SERIAL"))
    parser.add_argument("--name", default="TOUR", help="1 to 8 ASCII characters")
    parser.add_argument("--timeout", type=float, default=T2, help="seconds to wait for an answer")
    arguments = parser.parse_args()
    if not arguments.port:
        parser.error("name a serial port, or run this under camsim exec")
    if not (arguments.name.isascii() and 1 <= len(arguments.name) <= 8):
        parser.error("the name must have 1 to 8 ASCII characters")
    try:
        with serial.Serial(arguments.port, 19200, timeout=arguments.timeout) as port:
            tour(Camera(port), arguments.name.encode())
    except (CameraError, serial.SerialException) as error:
        print(error, file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
