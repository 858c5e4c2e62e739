"""Runs under `camsim exec ss11x --set SIFSEL=0 --virtual-time`. Usage: spi_client.py CHECK"""

import ctypes
import errno
import fcntl
import os
import struct
import sys
import time

from checks import GAINS, READ_GAINS, assert_near, ctl, error_of

NODE = os.environ["CAMSIM_SPIDEV"]
# From linux/spi/spidev.h.
WRITE_MODE, WRITE_BITS, WRITE_SPEED, WRITE_MODE32 = 0x40016B01, 0x40016B03, 0x40046B04, 0x40046B05
READ_MODE, READ_SPEED = 0x80016B01, 0x80046B04
MODE_3_LSB_FIRST = b"\x0b"

time.sleep(0.1)
fd = os.open(NODE, os.O_RDWR)
fcntl.ioctl(fd, WRITE_MODE, MODE_3_LSB_FIRST)


def transfer(data, keep_selected=False, hertz=0, delay=0):
    buffer = ctypes.create_string_buffer(data, len(data))
    at = ctypes.addressof(buffer)
    message = struct.pack("QQIIHBB4x", at, at, len(data), hertz, delay, 0, keep_selected)
    assert fcntl.ioctl(fd, 0x40206B00, bytearray(message)) == len(data)
    return buffer.raw


def chip_select_is_held():
    transfer(READ_GAINS[:2], keep_selected=True)
    assert ctl("get", "XCS") == "0"
    transfer(READ_GAINS[2:])
    time.sleep(0.04)
    assert ctl("get", "XCS") == "1" and os.read(fd, 3) == GAINS


def speed_and_delay():
    transfer(READ_GAINS[:1], keep_selected=True)
    start = time.monotonic()
    transfer(READ_GAINS[1:], hertz=100_000, delay=1000)
    assert_near(time.monotonic() - start, 4 * 8 / 100_000 + 0.001, 1e-4)


def file_calls():
    assert os.writev(fd, [READ_GAINS]) == 5
    time.sleep(0.04)
    assert os.read(fd, 3) == GAINS
    assert error_of(os.pread, fd, 1, 0) == errno.ESPIPE
    assert error_of(os.read, fd, 4097) == error_of(transfer, bytes(4097)) == errno.EMSGSIZE
    assert open("/sys/module/spidev/parameters/bufsiz").read() == "4096\n"


def settings():
    def speed(of):
        return struct.unpack("I", fcntl.ioctl(of, READ_SPEED, bytes(4)))[0]

    for request, value in (WRITE_BITS, b"\x09"), (WRITE_SPEED, bytes(4)), (WRITE_MODE32, b"0000"):
        assert error_of(fcntl.ioctl, fd, request, value) == errno.EINVAL
    assert error_of(fcntl.ioctl, fd, 0x40216B00, bytes(33)) == errno.EINVAL
    assert error_of(fcntl.ioctl, fd, 0x40016B7F, b"0") == errno.ENOTTY
    fcntl.ioctl(fd, WRITE_SPEED, struct.pack("I", 123_000))
    other = os.open(NODE, os.O_RDWR)
    assert speed(other) == 123_000
    os.close(fd)
    os.close(other)
    again = os.open(NODE, os.O_RDWR)
    assert speed(again) == 250_000 and fcntl.ioctl(again, READ_MODE, b"0") == MODE_3_LSB_FIRST


globals()[sys.argv[1]]()
