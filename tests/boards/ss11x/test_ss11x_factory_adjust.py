"""The example host program, from a blank EEPROM to a better picture."""

import re
import sys

import numpy as np

from ss11x_colour import NEUTRAL, TINTED, profile_of, shoot
from support import SOURCE, camsim, complaints, run

EXAMPLE = SOURCE / "examples" / "ss11x_factory_adjust.py"
# The defaults suit camsim's CCD, so this camera starts with those of another.
UNADJUSTED = {"AGCMIN": 0x60, "AWBPRER": 0x40, "AWBPREB": 0x60, "PRERDIVG0": 0x1300,
              "PREBDIVG0": 0x0E00, "PRERDIVG1": 0x0B00, "PREBDIVG1": 0x1700}


def faults():
    def film(**values):
        return shoot("--eeprom", "camera.bin", defaults=UNADJUSTED, **values)

    dark = film(start=120, lux=0, celsius=40).y[0]
    casts = [abs(film(start=100, kelvin=kelvin, AWBSPED=0, ATWSTEP=0).colour()[0])
             for kelvin in (2500, 9500)]
    return dark.max() - np.median(dark), casts, film(start=100, noise=1).y[0, 20:-20, 20:-20].std()


def test_the_picture_is_better_after_a_restart():
    blemish, casts, noise = faults()
    assert blemish > 40 and max(casts) > TINTED

    done = camsim("exec", "ss11x", "--set", "mode=ntsc510", "--eeprom", "camera.bin",
                  "--virtual-time", "--strict",
                  "--set", "celsius=35",  # Warm, or noise may hide the faintest blemish.
                  *profile_of(UNADJUSTED), "--", sys.executable, EXAMPLE,
                  "--light", "camsim ctl set", "--meter", "camsim ctl get ccd_level")
    assert complaints(done) == []
    # 400 mV from 250 is 4.1 dB, and the CXA2096N has 5 dB at 28h and 0.116 dB a step.
    assert abs(int(re.search("AGCMIN (..)h", done.stdout)[1], 16) - 0x20) <= 1
    assert done.stdout.count("blemish at") == 6

    blemish, casts, less_noise = faults()
    assert blemish < 10 and max(casts) < NEUTRAL and less_noise < 0.9 * noise


def test_it_takes_the_time_from_a_command():
    done = camsim("exec", "ss11x", "--set", "mode=ntsc510", "--eeprom", "camera.bin", "--strict",
                  "--speed", "max", "--", sys.executable, EXAMPLE, "--light", "camsim ctl set",
                  "--meter", "camsim ctl get ccd_level", "--clock", "camsim ctl get time")
    assert "stored" in done.stdout


def test_it_asks_the_operator_without_commands():
    done = camsim("exec", "ss11x", "--", sys.executable, EXAMPLE, input="\n", status=1)
    assert "3200 K, then press Enter" in done.stdout and "250 mV" in done.stdout
    assert "--light" in done.stderr


def test_it_needs_a_port():
    assert "name a serial port" in run(sys.executable, EXAMPLE, status=2).stderr
    assert "no-port" in run(sys.executable, EXAMPLE, "no-port", status=1).stderr
