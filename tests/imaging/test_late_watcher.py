"""Watching changes nothing: a capture that starts later gives the same frames."""

import random

import pytest
from pytest import approx

from footage import FIELD, FLAT, assert_same_frames, still

LINE_RATE = ["XV1", "XV2", "XV3", "XV4", "XSG1", "XSG2", "XSUB"]
WORLD = {"scene": ["patches", "moving", "spot", "bars", "backlit"], "lux": [30, 300, 1000, 20_000],
         "kelvin": [2800, 6500], "mains": [0, 50, 60], "celsius": [25, 70], "noise": [0, 1]}
BOARDS = {
    "cxd1261": {
        "D2": [0, 1], "ENB": [0, 1], "ED0": [0, 1], "ED2": [0, 1], "TRIG": [0, 1],
        "HTSG": [0, 0, 1], "gamma": [0.45, 1], "mosaic": ["none", "complementary"],
        "fault.hold_pin": ["none"] + [f"{pin}:{level}" for pin in LINE_RATE for level in (0, 1)],
        "fault.swap_pins": ["none", "none", "XSG1,XSG2", "XSUB,XSG2", "XV2,XV4"],
        "fault.shift_pin": ["none", "XSUB:5ms", "XSG1:16.683ms", "XV2:300ns"]},
    "ss11x": {"P3": [0, 1], "P6": [0, 1], "P8": [0, 1], "P10": [0, 1], "P11": [0, 1],
              "f_number": [1.6, 8], "fault.corrupt": [0, 0.5], "fault.worn_cell": [-1, 0]},
    "mcb100": {"lens": ["mcb100", "mcb101"], "VSUB": [0x60, 0x99, 0xC0], "YDLY": [5, 8],
               "AE": [0, 1], "SHTON": [0, 1], "SHTHL": [0, 1], "SHTSPDM": [0, 1], "PGON": [0, 0, 1],
               "fault.drop": [0, 0.5], "fault.worn_cell": [-1, 0]},
    "ccb-ex37": {"distance": [0.3, 2.5], "PR_ZOOM": [0, 60], "MSR_SF": [0, 0, 2], "MSR_AE": [0, 8],
                 "PR_GAMMA": [45, 100], "DTR": [0, 1], "fault.unplugged": [0, 1]},
}


def test_the_first_picture_shows_a_stuck_xsub():
    # Without XSUB the photodiodes collect for a whole field, and not for 1/1012 s.
    def level(**values):
        return still(ED2=0, lux=500, start="4frames", **values)[FLAT].mean()

    assert level(**{"fault.hold_pin": "XSUB:1"}) == approx(level(ENB=0), abs=0.01)
    assert level(ENB=0) == approx(level() * FIELD * 1012, rel=0.2)
    assert level(**{"fault.hold_pin": "XSUB:0"}) < 1


@pytest.mark.parametrize("board, seed", [*(("cxd1261", seed) for seed in range(12)),
                                         *((board, seed) for board in list(BOARDS)[1:]
                                           for seed in range(4))])
def test_seeded_settings_and_faults(board, seed):
    chance = random.Random(f"{board} {seed}")
    choices = {**WORLD, **BOARDS[board]}
    first = 0 if board == "cxd1261" else 12  # The cameras take their settings after power-on.

    def setting(name):
        return f"{name}={chance.choice(choices[name])}"

    options = [f"--seed={seed}", *(f"--set={setting(name)}"
                                   for name in chance.sample(sorted(choices), len(choices) // 2))]
    options += [f"--at={first + chance.uniform(0, 6):.4f}frames:"
                + setting(chance.choice(sorted(choices))) for _ in range(6)]
    if board != "cxd1261" and seed % 2:
        options.append(f"--at={first + chance.uniform(0, 3):.4f}frames:fault.brown_out=1")
    assert_same_frames(board, options, first,
                       [first + 3, first + 6, round(first + chance.uniform(1, 6), 4)])


@pytest.mark.parametrize("options", [
    "--set=fault.hold_pin=RG:0 --set=lux=1",
    "--set=fault.shift_pin=SHD:10ms",
    "--at=2.9frames:scene=spot --set=lux=50000 --set=ED2=0",  # The smear is the new scene's.
    "--at=1.5frames:D1=1 --at=2.5frames:D1=0",
    "--at=1.5frames:crystal=27MHz",
    "--set=PS=0 --set=shutter_word=0x3FE --set=fault.hold_pin=XSUB:1",
    # A V reset brings a readout while half of the last one is still in the register.
    "--set=EXT=1 --at=1400.01lines:VR=0 --at=1402lines:VR=1 --at=1575.01lines:VR=0"
    " --at=1577lines:VR=1 --set=lux=300",
], ids=str)
def test_what_the_ccd_carries_over(options):
    options = ["--set=scene=patches", *options.split()]
    assert_same_frames("cxd1261", options, 0, [2.99, 3])


@pytest.mark.parametrize("options", [
    "--set=fault.hold_pin=XV2:1 --set=lux=5", "--set=fault.swap_pins=XSUB,XSG2",
    "--set=fault.hold_pin=XSUB:1 --set=lux=10 --at=1frames:HTSG=1 --at=33frames:HTSG=0"], ids=str)
def test_a_fault_that_is_older_than_the_ccds_memory(options):
    options = ["--set=scene=patches", *options.split()]
    assert_same_frames("cxd1261", options, 0, [33])
