"""Runs under `camsim exec cxd1261 --virtual-time`. Usage: gpio_client.py CHECK"""

import errno
import fcntl
import os
import select
import struct
import sys
import time

import gpiod
import periphery

from checks import FIELD_SECONDS, assert_near, ctl, error_of

CHIP = os.environ["CAMSIM_GPIOCHIP"]
# From linux/gpio.h.
GET_LINE, WATCH, UNWATCH = 0xC250B407, 0xC100B406, 0xC004B40C
GET_VALUES, SET_VALUES, SET_CONFIG = 0xC010B40E, 0xC010B40F, 0xC110B40D
ACTIVE_LOW, INPUT, OUTPUT, RISING, FALLING, OPEN_DRAIN, _, PULL_UP, PULL_DOWN = (
    2 << n for n in range(9))
REALTIME = 1 << 11
REQUESTED, RELEASED, CONFIGURED = 1, 2, 3
EVENT = struct.Struct("Q4I24x")
LIBGPIOD_2 = hasattr(gpiod, "request_lines")

chip = os.open(CHIP, os.O_RDWR)


def offset_of(pin):
    if LIBGPIOD_2:
        return gpiod.Chip(CHIP).line_offset_from_id(pin)
    return gpiod.Chip(CHIP).find_line(pin).offset()


def configuration(flags, debounce=0):
    return struct.pack("QI20xIIQQ216x", flags, debounce > 0, 3, 0, debounce, 1)


def request(pin, flags, debounce=0, events=0):
    asked = bytearray(struct.pack("I252x32s272sII20xi", offset_of(pin), b"test",
                                  configuration(flags, debounce), 1, events, 0))
    fcntl.ioctl(chip, GET_LINE, asked)
    return struct.unpack_from("i", asked, 588)[0]


def next_event(fd):
    """Its time in seconds, 1 for a rise or 2 for a fall, and its number."""
    nanoseconds, kind, _, number, _ = EVENT.unpack(os.read(fd, EVENT.size))
    return nanoseconds / 1e9, kind, number


def is_quiet(fd):
    return not select.select([fd], [], [], 0.1)[0]


def falls_by_libgpiod_1(pin):
    line = gpiod.Chip(CHIP).find_line(pin)
    line.request("test", gpiod.LINE_REQ_EV_FALLING_EDGE)
    while line.event_wait(sec=1):
        event = line.event_read()
        yield event.sec + event.nsec / 1e9


def falls_by_libgpiod_2(pin):
    falling = gpiod.LineSettings(edge_detection=gpiod.line.Edge.FALLING)
    lines = gpiod.request_lines(CHIP, {pin: falling})
    while lines.wait_edge_events(1):
        yield lines.read_edge_events(1)[0].timestamp_ns / 1e9


def libgpiod():
    falls = (falls_by_libgpiod_2 if LIBGPIOD_2 else falls_by_libgpiod_1)("VD")
    times = []
    for _ in range(4):
        times.append(next(falls))
        assert_near(time.monotonic(), times[-1], 1e-4)
    assert_near(times[3] - times[0], 3 * FIELD_SECONDS, 1e-6)


def python_periphery():
    line = periphery.GPIO(CHIP, "VD", "in", edge="both")
    assert line.poll(1)
    assert {line.read_event().edge, line.read_event().edge} == {"rising", "falling"}


def polarity_and_clock():
    """VD is low for nine lines, of 262.5."""
    fd = request("VD", INPUT | RISING | FALLING | ACTIVE_LOW | REALTIME)
    events = [next_event(fd) for _ in range(3)]
    begins, ends = events[:2] if events[0][1] == 1 else events[1:]
    assert_near(ends[0] - begins[0], FIELD_SECONDS * 9 / 262.5, 1e-6)
    assert_near(events[2][0], time.time(), 1e-4)


def overflow():
    fd = request("VD", INPUT | FALLING, events=4)
    assert next_event(fd)[2] == 1
    time.sleep(10.5 * FIELD_SECONDS)
    os.set_blocking(fd, False)
    assert error_of(os.read, fd, EVENT.size - 1) == errno.EINVAL
    kept = os.read(fd, 1000)
    assert [event[3] for event in EVENT.iter_unpack(kept)] == [8, 9, 10, 11]
    assert error_of(os.read, fd, 1000) == errno.EAGAIN


def debounce():
    fd = request("ED0", INPUT | RISING | FALLING, debounce=5000)
    for seconds in 0.004, 0.006:
        start = time.monotonic()
        ctl("set", "ED0=0")
        time.sleep(seconds)
        ctl("set", "ED0=1")
        assert is_quiet(fd) == (seconds < 0.005)
    fall, rise = next_event(fd), next_event(fd)
    assert (fall[1], rise[1]) == (2, 1) and is_quiet(fd)
    assert_near(fall[0] - start, 0.005, 0.0005)


def line_watch():
    line = struct.pack("64xI188x", offset_of("ED1"))
    fcntl.ioctl(chip, WATCH, line)
    assert error_of(fcntl.ioctl, chip, WATCH, line) == errno.EBUSY
    fd = request("ED1", INPUT)
    fcntl.ioctl(fd, SET_CONFIG, configuration(OUTPUT))
    os.close(fd)
    assert [struct.unpack_from("I", os.read(chip, 288), 264)[0] for _ in range(3)] == [
        REQUESTED, CONFIGURED, RELEASED]
    fcntl.ioctl(chip, UNWATCH, line[64:68])
    assert error_of(fcntl.ioctl, chip, UNWATCH, line[64:68]) == errno.EBUSY
    request("ED1", INPUT)
    assert is_quiet(chip)


def errors():
    for flags in (INPUT | OUTPUT, OUTPUT | RISING, INPUT | OPEN_DRAIN, PULL_UP,
                  INPUT | PULL_UP | PULL_DOWN, 1 << 20):
        assert error_of(request, "ED0", flags) == errno.EINVAL, flags
    assert error_of(request, "ED0", OUTPUT, 10) == errno.EINVAL
    assert error_of(request, "H1", INPUT | RISING) == errno.ENXIO
    assert error_of(fcntl.ioctl, chip, GET_LINE, 8) == errno.EFAULT
    fd = request("ED0", INPUT)
    assert error_of(request, "ED0", INPUT) == errno.EBUSY
    assert error_of(fcntl.ioctl, fd, SET_VALUES, struct.pack("QQ", 1, 1)) == errno.EPERM
    assert error_of(fcntl.ioctl, fd, GET_VALUES, bytes(16)) == errno.EINVAL


globals()[sys.argv[1]]()
