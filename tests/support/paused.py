"""A paused `camsim serve --strict`, which runs only as far as each call needs."""

import base64
import json
import signal
import socket
import subprocess
from pathlib import Path

import numpy as np

from support import CAMSIM, PATIENCE


class Paused:
    """Use it in a `with`. Afterwards `status` is its exit status, and `errors` what it printed."""

    def __init__(self, board, *options, **settings):
        words = [f"--set={name}={value}" for name, value in {"noise": 0, **settings}.items()]
        with open("errors.txt", "w") as errors:
            self.process = subprocess.Popen(
                [CAMSIM, "serve", board, "--paused", "--strict", *words, *map(str, options)],
                stdout=subprocess.PIPE, stderr=errors, text=True)
        self.socket = socket.socket(socket.AF_UNIX)
        self.socket.settimeout(PATIENCE)
        self.socket.connect(self.process.stdout.readline().strip().removeprefix("CAMSIM_CONTROL="))
        self.replies = self.socket.makefile()
        self.last = 0

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.send_signal(signal.SIGINT)
        self.status = self.process.wait(PATIENCE)
        self.errors = Path("errors.txt").read_text()

    def call(self, call, **arguments):
        self.socket.sendall(json.dumps({"call": call, **arguments}).encode() + b"\n")
        reply = json.loads(self.replies.readline())
        assert reply["ok"], reply
        return reply

    def get(self, name):
        return self.call("get", name=name)["value"]

    def set(self, **values):
        self.call("set", values=values)

    def step(self, time):
        self.call("step", time=time)

    def serial(self, send=b"", read=0, within="200 ms"):
        return bytes.fromhex(self.call("serial", send=bytes(send).hex(" "), read=read,
                                       within=within)["read"])

    def news(self):
        """The log's events since the last call."""
        reply = self.call("events", after=self.last)
        self.last = reply["last"]
        return reply["events"]

    def broken_rules(self):
        return [event["rule"] for event in self.news() if event["kind"] == "misuse"]

    def picture(self):
        """Y, Cb and Cr of the next frame, with black and grey at 0."""
        header, _, body = base64.b64decode(self.call("snap", format="y4m")["data"]).split(b"\n", 2)
        width, height = (int(word[1:]) for word in header.split()[1:3])
        size = width * height
        y, cb, cr = np.split(np.frombuffer(body, np.uint8), [size, size * 3 // 2])
        return (y.reshape(height, -1) - 16.0, cb.reshape(height, -1) - 128.0,
                cr.reshape(height, -1) - 128.0)
