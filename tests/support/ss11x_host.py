"""A host on the serial port of a paused ss11x, which knows only the application notes."""

import base64
import json
import signal
import socket

from footage import luma_of, settings
from support import PATIENCE

# Category, byte, lowest bit and width.
CPUHOLD, AWBHOLD, AEHOLD, PDRHOLD = ((12, 5, bit, 1) for bit in (0, 1, 2, 5))
ADJMODE, MODESEL = (12, 2, 0, 8), (12, 1, 0, 4)
# The notes give none, so these are their highest bytes.
SIZES = {1: 11, 2: 56, 3: 8, 4: 7, 6: 21, 7: 2, 8: 5, 9: 42, 10: 14, 11: 147, 12: 13, 13: 56,
         14: 23, 15: 52, 16: 8, 17: 22, 18: 8, 19: 19, 20: 48, 21: 2, 24: 8}


class Host:
    def __init__(self, serve, *options, board="ss11x", **values):
        self.served = serve(board, "--paused", *settings(**values), *options)
        self.socket = socket.socket(socket.AF_UNIX)
        self.socket.settimeout(PATIENCE)
        self.socket.connect(self.served.control)
        self.replies = self.socket.makefile()

    def call(self, call, **arguments):
        self.socket.sendall(json.dumps({"call": call, **arguments}).encode() + b"\n")
        reply = json.loads(self.replies.readline())
        assert reply["ok"], reply
        return reply

    def probe(self, name):
        return self.call("get", name=name)["value"]

    def bench(self, **values):
        """Switches, the light and the like."""
        self.call("set", values=values)

    def wait(self, count, unit="fields"):
        self.call("step", time=f"{count} {unit}")

    def restart(self):
        self.call("reset")
        self.wait(12)

    def luma(self):
        """[row, column] of the next frame, with black at 0."""
        return luma_of(base64.b64decode(self.call("snap", format="y4m")["data"]))[0]

    def command(self, count, *body):
        request = bytes([len(body) + 1, *body]).hex(" ")
        reply = bytes.fromhex(self.call("serial", send=request, read=count + 1)["read"])
        assert reply[0] == len(reply) == count + 1, f"{request} got {reply.hex(' ')}"
        return reply[1:]

    def read(self, category, byte, count=1):
        return self.command(count, 1, category, byte, count)

    def write(self, category, byte, *data):
        self.command(len(data), 2, category, byte, *data)

    def get(self, parameter):
        category, byte, low, width = parameter
        return self.read(category, byte)[0] >> low & 2 ** width - 1

    def set(self, parameter, value):
        category, byte, low, width = parameter
        self.wait(1)  # For the last write to land.
        others = self.read(category, byte)[0] & ~(2 ** width - 1 << low)
        self.write(category, byte, others | value << low)

    def send(self, category):
        """As Sony's control software does before it stores one."""
        self.wait(1)
        for first in range(1, SIZES[category] + 1, 28):
            count = min(28, SIZES[category] + 1 - first)
            self.write(category, first, *self.read(category, first, count))

    def store(self, *categories):
        for category in categories:
            self.store_bytes(category, 1, SIZES[category])

    def store_bytes(self, category, byte, count):
        self.command(1, 4, category, byte, count)
        self.wait(18)

    def store_all(self):
        self.command(1, 7, 0, 1, 2)
        self.wait(360)

    def initialise_eeprom(self):
        """The notes' 4.2.1."""
        self.set(CPUHOLD, 1)
        for category in SIZES:
            self.send(category)
        self.store_all()
        self.restart()
        self.set(CPUHOLD, 0)
        self.send(12)
        self.store(12)
        self.restart()

    def misuse(self):
        return [event for event in self.call("events")["events"] if event["kind"] == "misuse"]

    def finish(self):
        """Returns camsim's exit status."""
        self.served.process.send_signal(signal.SIGINT)
        return self.served.process.wait(PATIENCE)
