#!/usr/bin/env python3
"""A host for the SS-11X that gets everything wrong, to show what camsim says about it.

    camsim exec ss11x --strict --log - -- python3 examples/faulty_host.py

A real camera would answer several of these mistakes as if all were well, and some not at all.
"""

import os
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass

import serial  # type: ignore[import]

BAUD = 19200
FIRST_ERROR_CODE = 0xF0
READ_GAINS = "05 01 0F 23 02"

# Each of these packets gets a reply.
BAD_PACKETS = {
    "leaves the count out of a read": "04 01 0F 23",
    "invents a command": "05 08 0F 23 02",
    "reads category 25": "05 01 19 01 01",
    "counts bytes from 0": "05 01 0F 00 01",
    "reads past the end of a category": "05 01 0F 34 02",
    "stops in the middle of a packet": "05 01 0F",
    "writes the read-only AWBOUT1": "05 02 17 01 55",
    "sets a bit that has no name": "05 02 0C 06 98",
    "chooses an ADJMODE that does not exist": "05 02 0C 02 7F",
    "sets MIRROR, which belongs to port P10": "05 02 01 01 10",
    "sets the chroma gain without CPUHOLD": "05 02 02 25 7F",
    "stores everything without CPUHOLD": "05 07 00 01 02",
    "does not wait for the EEPROM": READ_GAINS,
}


def ctl(*words: str) -> None:
    subprocess.run(["camsim", "ctl", *words], check=True, stdout=subprocess.DEVNULL)


def pass_fields(count: int) -> None:
    """In the camera's time, so that a busy machine changes nothing."""
    ctl("wait", str(count), "fields")


@dataclass
class Host:
    port: serial.Serial

    def ask(self, packet: str) -> None:
        self.port.write(bytes.fromhex(packet))
        first = self.port.read(1)
        if not first:
            raise TimeoutError(f"{packet} got no reply")
        if first[0] < FIRST_ERROR_CODE:
            self.port.read(first[0] - 1)
            pass_fields(2)  # A write lands at the next VD.

    def send_unanswered(self, packet: str) -> None:
        self.port.write(bytes.fromhex(packet))
        pass_fields(25)  # The chip gives a packet up after 15.
        self.port.reset_input_buffer()

    def talk_during_reset(self) -> None:
        ctl("set", "XRST=0")
        self.send_unanswered(READ_GAINS)
        ctl("set", "XRST=1")
        pass_fields(12)

    def send_too_much(self) -> None:
        self.send_unanswered("21 02 02 01" + " 00" * 29)

    def use_the_wrong_baud_rate(self) -> None:
        self.port.baudrate = BAUD // 2
        self.send_unanswered(READ_GAINS)
        self.port.baudrate = BAUD


def make_mistakes(host: Host) -> None:
    blunders: dict[str, Callable[[], None]] = {
        "talks during a reset": host.talk_during_reset,
        "sends 33 bytes in a packet": host.send_too_much,
        "talks at 9600 baud": host.use_the_wrong_baud_rate,
    }
    for mistake, blunder in blunders.items():
        print(f"The host {mistake}.", flush=True)
        blunder()
    for mistake, packet in BAD_PACKETS.items():
        print(f"The host {mistake}.", flush=True)
        host.ask(packet)


def main() -> None:
    if len(sys.argv) > 1 or "CAMSIM_SERIAL" not in os.environ:
        sys.exit(__doc__)
    try:
        with serial.Serial(os.environ["CAMSIM_SERIAL"], BAUD, timeout=120) as port:
            make_mistakes(Host(port))
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"faulty_host.py: {error}")


if __name__ == "__main__":
    main()
