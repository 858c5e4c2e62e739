"""Each probe of the ss11x board against its pins or its pixels."""

import numpy as np
import pytest
from pytest import approx

from footage import FLAT
from ss11x_host import Host
from ss11x_pins import straps, trace
from support import edges

STILL = {"mode": "ntsc510", "noise": 0, "PDRHOLD": 1}
MANUAL = {**STILL, "AEME": 1, "AGCMAX": 1}
STANDARD_VOLTS = 0.4  # At the ADC, for white: the notes' 9.4.2.


def adc_volts(host):
    """From the picture, through the standard gamma."""
    return STANDARD_VOLTS * (host.luma()[FLAT].mean() / 219) ** (1 / 0.45)


def settled(serve, fields=20, **values):
    host = Host(serve, **values)
    host.wait(fields)
    return host


@pytest.mark.parametrize("values", [
    {"lux": 5}, {"lux": 400}, {"lux": 50_000}, {"P9": 1, "SHTSEL": 4}, {"mode": "pal760"},
    {"lux": 5000, "mains": 50, "P6": 1}, {**straps(8), "mains": 60, "SGMODE": 1}], ids=str)
def test_exposure_field_and_line_are_those_of_the_pins(serve, values):
    host = settled(serve, 30.41, **values)
    pins = trace("HD,VD,FLD,XSUB,XSG1", f"{host.probe('time')}s", start="0s", **values)
    *_, before, readout = edges(pins["XSG1"], 0)
    opened = max(before, *(at for at in edges(pins["XSUB"], 1) + [0] if at < readout))
    assert host.probe("exposure") * 1e9 == approx(readout - opened, abs=5)
    assert host.probe("field") == len(edges(pins["VD"], 0))
    lines = 625 if "mode" in values else 525
    assert host.probe("line") == len(edges(pins["HD"], 0)) % lines + 1


@pytest.mark.parametrize("values", [
    {"lux": 150}, {"lux": 30, "BLCOFF": 1}, {"lux": 6, "BLCOFF": 1, "AEREF": 1},
    {"lux": 2000, "SHTSEL": 3}, {"lux": 150, "AEREF": 1, "EVR0STB": 1},
    {"lux": 50, "AGCMIN": 0x60, "mode": "pal760", "PDRHOLD": 1}], ids=str)
def test_ccd_level_gain_and_evr0_give_the_picture(serve, values):
    host = settled(serve, **{**MANUAL, **values})
    gain = host.probe("gain")
    assert host.probe("ccd_level") * 10 ** (gain / 20) == approx(adc_volts(host), rel=0.04)
    # EVR0 spans 3.3 V (3.9.1), and gives 5 dB at 28h and 30 dB at FFh (Table 9.6-22).
    assert gain == approx(5 + 25 * (host.probe("EVR0") / 3.3 * 0xFF - 0x28) / 0xD7, abs=0.01)


@pytest.mark.parametrize("fault, ccd_runs", [
    ("DRBH1", False), ("DRBH2", False), ("DRBRG", False), ("DRBSHP", True)])
def test_a_ccd_without_a_clock_has_no_level(serve, fault, ccd_runs):
    host = settled(serve, **MANUAL, lux=150, **{fault: 7})
    assert host.luma().max() <= 1
    assert host.probe("ccd_level") > 0.1 if ccd_runs else host.probe("ccd_level") == 0


def test_ccd_level_does_not_depend_on_who_has_looked(serve):
    def level(look):
        host = settled(serve, **MANUAL, lux=150)
        host.bench(lux=50)
        levels = []
        for _ in range(12):
            host.wait(0.33)
            if look:
                host.probe("HD")
            levels.append(host.probe("ccd_level"))
        return levels

    assert level(False) == level(True)
    assert level(False)[-1] == approx(level(False)[0] / 3, rel=0.03)


@pytest.mark.parametrize("values, amplifier", [({}, 1), ({"BLCSEL": 1, "FBLCGAIN": 0x80}, 0.5)])
def test_iris_and_evr1_give_the_picture(serve, values, amplifier):
    wide_open = adc_volts(settled(serve, **MANUAL, lux=100)) / 100
    host = settled(serve, 110, **STILL, lux=3000, MIRIS=1, AGCOFF=1, **values)
    assert adc_volts(host) == approx(wide_open * 3000 * host.probe("iris"), rel=0.04)
    assert host.probe("EVR1") == approx(amplifier * 3.3 * 0x80 / 0xFF)


def test_the_probes_rest_with_the_pins_during_a_reset(serve):
    host = settled(serve, **STILL)
    host.bench(XRST=0)
    host.wait(3)
    assert [host.probe(name) for name in ("field", "exposure", "ccd_level", "line")] == [0, 0, 0, 1]
    pins = trace("HD,VD,XSG1", "3fields", "--at", "1field:XRST=0", start="2fields")
    assert np.all([len(changes) == 1 for changes in pins.values()])
