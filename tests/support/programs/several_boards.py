"""Under `camsim exec --virtual-time --and`: waits for one board, and then prints the time on its
own clock and on each board's. Usage: several_boards.py CAUSE BOARD_NUMBER"""

import fcntl
import json
import os
import socket
import struct
import sys
import termios
import time

from checks import GAINS, READ_GAINS

I2C_SLAVE = 0x0703


def variable(name):
    return os.environ[f"CAMSIM_{name}_{sys.argv[2]}"]


def connect(path):
    control = socket.socket(socket.AF_UNIX)
    control.connect(path)
    return control


def time_of(control):
    """Unlike `camsim ctl`, this makes no call that costs simulated time."""
    control.sendall(b'{"call": "get", "name": "time"}\n')
    return json.loads(control.recv(1000))["value"]


def modem_line():
    """The camera raises DSR by itself, at the end of its power-on."""
    port = os.open(variable("SERIAL"), os.O_RDWR | os.O_NOCTTY)
    lines, = struct.unpack("i", fcntl.ioctl(port, termios.TIOCMGET, bytes(4)))
    assert not lines & termios.TIOCM_DSR
    fcntl.ioctl(port, termios.TIOCMIWAIT, termios.TIOCM_DSR)


def reply():
    port = os.open(variable("SERIAL"), os.O_RDWR | os.O_NOCTTY)
    os.write(port, READ_GAINS)
    assert os.read(port, 1) == GAINS[:1]


def transfer():
    bus = os.open(f"/dev/i2c-{variable('I2C_BUS')}", os.O_RDWR)
    fcntl.ioctl(bus, I2C_SLAVE, 0x61)
    os.read(bus, 3)


controls = [connect(path) for name, path in sorted(os.environ.items())
            if name.startswith("CAMSIM_CONTROL_")]
time.sleep(0.001)
start = time_of(controls[0])
{"modem_line": modem_line, "reply": reply, "transfer": transfer}[sys.argv[1]]()
ends = [time_of(control) for control in controls]
print(start, time.monotonic(), *ends)
