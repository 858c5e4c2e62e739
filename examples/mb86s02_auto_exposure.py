#!/usr/bin/env python3
"""Runs its own auto-exposure on an MB86S02: it reads frames with OpenCV, and writes the shutter and
the gain over I2C. With a simulated one, whose light falls a hundredfold after three seconds:

    camsim exec mb86s02 --as /dev/video0 --virtual-time --set lux=5000 --at 3s:lux=50 -- \\
        python3 examples/mb86s02_auto_exposure.py
"""

import argparse
import math
import os
import sys

import cv2  # type: ignore[import]
from smbus2 import SMBus

SENSOR, MD2, A_LINEU, A_INTG = 0x61, 0x03, 0x38, 0x3A
MANUAL_EXPOSURE = 0xC0
MOST_PAIRS, MOST_DECIBELS = 149, 24  # The shutter counts pairs of lines.
TARGET, GAMMA = 120, 2.2
FRAMES_A_STEP = 3  # New settings act from the next frame, and one more is under way.


def expose(bus: SMBus, amount: float) -> str:
    """The shutter comes first, since gain adds noise."""
    pairs = min(int(amount), MOST_PAIRS)
    decibels = round(20 * math.log10(amount / pairs))
    bus.write_byte_data(SENSOR, A_LINEU, pairs)
    bus.write_byte_data(SENSOR, A_INTG, decibels)
    return f"{2 * pairs:3} lines, {decibels:2} dB"


def control(camera: cv2.VideoCapture, bus: SMBus, frames: int) -> None:
    bus.write_byte_data(SENSOR, MD2, bus.read_byte_data(SENSOR, MD2) | MANUAL_EXPOSURE)
    amount = float(MOST_PAIRS)
    for frame in range(FRAMES_A_STEP, frames + 1, FRAMES_A_STEP):
        settings = expose(bus, amount)
        for _ in range(FRAMES_A_STEP):
            arrived, picture = camera.read()
            if not arrived:
                sys.exit("the camera gives no picture")
        level = cv2.cvtColor(picture, cv2.COLOR_BGR2GRAY).mean()
        print(f"frame {frame:3}: {settings}, level {level:3.0f}")
        if abs(level - TARGET) > 5:
            amount *= min((TARGET / max(level, 1)) ** GAMMA, 10)
            amount = min(max(amount, 1), MOST_PAIRS * 10 ** (MOST_DECIBELS / 20))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--video", default=os.environ.get("CAMSIM_VIDEO", "/dev/video0"))
    parser.add_argument("--bus", type=int, default=os.environ.get("CAMSIM_I2C_BUS", "1"))
    parser.add_argument("--frames", type=int, default=90)
    options = parser.parse_args()
    camera = cv2.VideoCapture(options.video, cv2.CAP_V4L2)
    if not camera.isOpened():
        sys.exit(f"cannot open {options.video}")
    try:
        with SMBus(options.bus) as bus:
            control(camera, bus, options.frames)
    except OSError as error:
        sys.exit(f"I2C bus {options.bus}: {error}")


if __name__ == "__main__":
    main()
