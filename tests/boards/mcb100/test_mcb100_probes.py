"""The MCB100's probes against its pins and pixels, and what VSUB does to both."""

from pathlib import Path

import pytest
from pytest import approx

from paused import Paused
from support import camsim, edges, read_vcd

MANUAL = dict(AE=1, AGCCONT=0x11, SHTON=0, SPRS=1)
LINEAR = "{picture.gamma: 100, picture.knee: 100, picture.white_clip: 130, aperture.gain: 0}"


@pytest.mark.parametrize("settings", [
    {}, dict(VSUB=0xC8), dict(VSUB=0xD0, lux=20_000), dict(VSUB=0xFF), dict(VSUB=0x60),
    dict(AGCCONT=0x80, lux=200), dict(scene="bars", lux=500), dict(scene="bars", VSUB=0xCC),
    dict(scene="black", celsius=80, AGCCONT=0xBB), dict(SHTON=1, SHTSPDL=0x40)], ids=str)
def test_ccdout_and_shout_agree_with_the_video(settings):
    """Section 11-6: 800 mV at SHOUT is 100 IRE. A quarter of YGAIN keeps that below white."""
    Path("p.yaml").write_text(LINEAR)
    with Paused("mcb100", "--profile", "p.yaml", **{**MANUAL, "YGAIN": 0x21, **settings}) as board:
        board.step("10 fields")
        # The monitor puts its black at 7.5 IRE, and cuts off a little below.
        board.set(SETUP=13)
        setup = 8.5 * 13 / 15
        ire = 7.5 + board.picture()[0].mean() / 219 * 92.5
        volts = (ire - setup) / (100 - setup) * 0.8 * 0x86 / 0x21
        assert board.get("SHOUT") == approx(volts, rel=0.03, abs=0.015)
        assert board.get("CCDOUT") * 10 ** (board.get("gain") / 20) == approx(volts, rel=0.03,
                                                                              abs=0.015)


def test_shout_clips_each_pixel_at_2_volts():
    with Paused("mcb100", **MANUAL, lux=100_000) as board:
        board.step("6 fields")
        assert board.get("SHOUT") == approx(2, abs=0.001)
        board.set(scene="spot", lux=100, AGCCONT=0xBB)
        board.step("6 fields")
        assert board.get("SHOUT") < 0.95 * board.get("CCDOUT") * 10 ** 1.5


def test_without_power_every_level_is_0():
    with Paused("mcb100") as board:
        board.step("6 fields")
        board.set(POWER=0)
        for name in "exposure gain field CCDOUT SHOUT SUBIN sync_level burst_level".split():
            assert board.get(name) == 0, name


def test_too_low_a_vsub_blooms():
    def spot(vsub):
        with Paused("mcb100", **MANUAL, scene="spot", lux=400, VSUB=vsub) as board:
            board.step("4 fields")
            white = board.picture()[0] > 215
        return white[:, 181].sum(), white[246].sum()

    right, low, lowest = spot(0x99), spot(0x88), spot(0x55)
    assert right[0] < low[0] < lowest[0]  # Along the column, where the charge can run.
    assert right[1] == approx(lowest[1], abs=2)


@pytest.mark.parametrize("changes", [
    [], ["0.2s:lux=50000"], ["0.2s:AE=1", "0.21s:SHTON=1", "0.21s:SHTSPDL=0xF0"],
    ["0.2s:AE=1", "0.21s:SHTON=1", "0.21s:SHTSPDL=0x70", "0.3s:SHTSPDL=1", "0.3s:SHTHL=1",
     "0.5s:SHTHL=0"]], ids=str)
def test_exposure_and_field_agree_with_the_pins(changes):
    options = [f"--at={change}" for change in changes]
    camsim("trace", "mcb100", *options, "--set=noise=0", "--for", "0.7s", "--pins", "VD,XSUB,XSG1",
           "--timescale", "1ns", "-o", "t.vcd")
    pins = read_vcd("t.vcd")
    starts = sorted(edges(pins["XSUB"], 1) + edges(pins["XSG1"], 0))
    with Paused("mcb100", *options) as board:
        board.step("0.3 ms")  # Between VD and the readout.
        for _ in range(60):
            board.step("0.5 fields")
            now = board.get("time") * 1e9
            end = max(t for t in edges(pins["XSG1"], 0) if t <= now)
            assert board.get("exposure") * 1e9 == approx(end - max(t for t in starts if t < end),
                                                         abs=2)
            assert board.get("field") == sum(t <= now for t in edges(pins["VD"], 0))
