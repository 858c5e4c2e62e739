"""Runs under `camsim exec mb86s02`. Usage: i2c_client.py CHECK"""

import ctypes
import errno
import fcntl
import os
import signal
import stat
import sys
import time

from smbus2 import SMBus, i2c_msg

BUS = int(os.environ["CAMSIM_I2C_BUS"])
NODE = f"/dev/i2c-{BUS}"
SENSOR = 0x61
I2C_SLAVE, I2C_FUNCS, I2C_RDWR = 0x703, 0x705, 0x707
libc = ctypes.CDLL(None, use_errno=True)


def error_of(call, *arguments):
    try:
        call(*arguments)
    except OSError as error:
        return error.errno


def open_sensor():
    fd = os.open(NODE, os.O_RDWR)
    fcntl.ioctl(fd, I2C_SLAVE, SENSOR)
    return fd


def smbus():
    with SMBus(BUS) as bus:
        bus.write_quick(SENSOR)
        assert bus.read_byte_data(SENSOR, 0x07) == 176
        assert bus.read_byte(SENSOR) == 8
        assert bus.read_word_data(SENSOR, 0x06) == 176 << 8 | 14
        bus.write_word_data(SENSOR, 0x2C, 0xEB10)
        bus.write_i2c_block_data(SENSOR, 0x2E, [1, 2])
        assert bus.read_i2c_block_data(SENSOR, 0x2C, 4) == [0x10, 0xEB, 1, 2]
        bus.write_block_data(SENSOR, 0x2C, [7, 8])
        assert bus.process_call(SENSOR, 0x2A, 0) == 7 << 8 | 2
        read = i2c_msg.read(SENSOR, 2)
        bus.i2c_rdwr(i2c_msg.write(SENSOR, [0x07]), read)
        assert list(read) == [176, 8]
        # The sensor knows nothing of PEC, and stores it in the next register.
        bus.pec = 1
        bus.write_byte_data(SENSOR, 0x2C, 0x10)
        assert error_of(bus.read_byte_data, SENSOR, 0x07) == errno.EBADMSG
        bus.pec = 0
        assert bus.read_byte_data(SENSOR, 0x2D) == crc8([SENSOR << 1, 0x2C, 0x10])


def crc8(data):
    remainder = int.from_bytes(bytes(data), "big") << 8
    while remainder.bit_length() > 8:
        remainder ^= 0x107 << remainder.bit_length() - 9
    return remainder


def read_write():
    assert stat.S_ISCHR(os.stat(NODE).st_mode) and os.access(NODE, os.R_OK | os.W_OK)
    fd = open_sensor()
    assert os.write(fd, b"") == 0
    assert os.write(fd, b"\x07") == 1
    assert os.read(fd, 2) == b"\xb0\x08"
    assert len(os.read(fd, 10000)) == 8192
    copy = os.dup(fd)
    fcntl.ioctl(copy, I2C_SLAVE, 0x10)
    assert error_of(os.read, fd, 1) == errno.ENXIO, "a dup shares the address"
    assert error_of(os.read, copy, 1) is not None, "and never reads EOF"
    for _ in range(3000):
        os.close(open_sensor())
    assert error_of(os.read, fd, 1) == errno.ENXIO


def errors():
    fd = open_sensor()
    assert error_of(fcntl.ioctl, fd, I2C_SLAVE, 0x80) == errno.EINVAL
    assert error_of(fcntl.ioctl, fd, 0x799, 0) == errno.ENOTTY
    for request in I2C_FUNCS, I2C_RDWR:
        assert error_of(fcntl.ioctl, fd, request, 8) == errno.EFAULT
    assert libc.read(fd, ctypes.c_void_p(8), 1) == -1 and ctypes.get_errno() == errno.EFAULT
    with SMBus(BUS) as bus:
        assert error_of(bus.read_byte, 0x10) == getattr(errno, sys.argv[2])
        assert error_of(bus.i2c_rdwr, *[i2c_msg.read(SENSOR, 1) for _ in range(43)]) == errno.EINVAL
        assert error_of(bus.i2c_rdwr, i2c_msg.read(SENSOR, 8193)) == errno.EINVAL
    messages = (i2c_msg * 42)(*[i2c_msg.write(SENSOR, []) for _ in range(42)])
    assert libc.ioctl(fd, I2C_RDWR, (ctypes.c_size_t * 2)(ctypes.addressof(messages), 42)) == 42


def real_time():
    fd = open_sensor()
    start = time.monotonic()
    os.read(fd, 1000)
    assert time.monotonic() - start >= 1001 * 9 / 100_000


def signals():
    """Each read moves the register address on, so a repeated or lost one shows."""
    fd = open_sensor()
    os.write(fd, b"\x00")
    registers = os.read(fd, 256)
    signal.signal(signal.SIGALRM, lambda *_: None)
    signal.setitimer(signal.ITIMER_REAL, 0.0003, 0.0003)
    seen = [os.read(fd, 1)[0] for _ in range(5120)]
    signal.setitimer(signal.ITIMER_REAL, 0)
    assert all(bytes(seen[start:start + 0x30]) == registers[:0x30] for start in range(0, 5120, 256))


globals()[sys.argv[1]]()
