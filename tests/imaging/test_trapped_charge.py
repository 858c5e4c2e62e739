"""Crossed clocks trap charge, which the CCD forgets at the same times for every watcher."""

import pytest

from footage import assert_same_frames, film


@pytest.mark.parametrize("pins", ["XV1,XV2", "XV2,XV3", "XV3,XV4", "XV1,XV4"])
def test_crossed_clocks_that_trap_charge_for_ever(pins):
    # The CCD forgets at 1.5 s, in the middle of frame 44.
    assert_same_frames("cxd1261", ["--set=scene=bars", f"--set=fault.swap_pins={pins}"], 0,
                       [44, 45])


def test_trapped_charge_with_a_fault_at_the_pixel_rate_too():
    assert_same_frames("cxd1261", ["--set=scene=bars", "--set=fault.swap_pins=XV1,XV4",
                                   "--set=fault.shift_pin=SHD:2ns"], 0, [5])


@pytest.mark.parametrize("pins", ["XV1,XV2", "XV1,XV4"])
def test_the_picture_does_not_pulse_as_trapped_charge_is_forgotten(pins):
    levels = film(start="25frames", frames=10, scene="bars", lux=100,
                  **{"fault.swap_pins": pins}).mean(axis=(1, 2))
    assert levels.max() - levels.min() < 1
