"""What the Python hosts beside this file share. Each runs under `camsim exec`."""

import os
import subprocess

READ_GAINS = bytes.fromhex("05 01 0F 23 02")
GAINS = bytes.fromhex("03 76 34")
BYTE_SECONDS = 10 / 19200
FIELD_SECONDS = 1001 / 60000
PATIENCE = 120


def error_of(call, *arguments):
    try:
        call(*arguments)
    except Exception as error:
        return error.args[0]  # termios has an error of its own.


def ctl(*words):
    return subprocess.check_output(["camsim", "ctl", *words], text=True).strip()


def open_port(baud=19200, **options):
    import serial
    return serial.Serial(os.environ["CAMSIM_SERIAL"], baud, **{"timeout": PATIENCE, **options})


def assert_near(measured, expected, tolerance):
    assert abs(measured - expected) <= tolerance, f"{measured} is not {expected}"
