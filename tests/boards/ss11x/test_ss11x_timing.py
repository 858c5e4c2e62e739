"""The SS-11X's modes, drive pulses, sync pins, line lock and clocked ports."""

import numpy as np
import pytest
from pytest import approx

from footage import settings, still
from ss11x_pins import MODES, period, straps, trace
from support import camsim, edges, run

MID_LINE = f"{6 * 525 * 910 + 400}clocks"
PIXEL_CLOCKS = {  # Delay, longer delay, duty, drive.
    "H1": ("DEH1", "10NSDEH1", "DUH1", "DRBH1"),
    "H2": ("DEH2", "10NSDEH2", "DUH2", "DRBH2"),
    "RG": ("DERG", "10NSDERG", "DURG", "DRBRG"),
    "XSHP": ("DESHP", "10NSDESHP", "DUSHP", "DRBSHP"),
    "XSHD": ("DESHD", "10NSDESHD", "DUSHD", "DRBSHD"),
    "XRS": ("DERS", "10NSDERS", "DURS", "DRBRS")}
PIXEL_NS = 88e3 / 1260
MAINS_NS = 1e9 / 60
LOCKABLE = {**straps(8), "mains": 60}


@pytest.mark.parametrize("modesel", [0x0, 0x2, 0x3, 0x5, 0x6, 0x8, 0x9, 0xB])
def test_each_modesel_meets_its_standard(modesel):
    dck, lines, line_rate = MODES[modesel - modesel % 3]
    camsim("trace", "ss11x", *settings(**straps(modesel)), "--from", "6frames", "--for", "3fields",
           "--pins", "HD,VD,SYNC,CBLK,XV1,XV2,XV3,XV4,XSG1,XSG2,XSUB", "-o", "all.vcd")
    camsim("check", "all.vcd", "--against", "eia" if lines == 525 else "ccir")
    pins = trace("HD,RG", "3lines", start="0s", **straps(modesel))
    assert 1e9 / period(pins["HD"]) == approx(line_rate, rel=1e-6)
    assert 1e9 / period(pins["RG"]) == approx(dck / 2, rel=1e-6)


@pytest.mark.parametrize("modesel", MODES)
def test_h1_and_h2_rest_during_vertical_transfers(modesel):
    camsim("trace", "ss11x", *settings(**straps(modesel)), "--from", "40lines", "--for", "5lines",
           "--pins", "XV1,XV2,XV3,XV4,H1,H2", "-o", "h.vcd")
    report = camsim("check", "h.vcd", "--against", "eia").stdout
    assert "pass  h-at-rest" in report


def pixel_clocks(**values):
    return trace(",".join(PIXEL_CLOCKS), "6clocks", start=MID_LINE, **values)


def moved(before, after):
    """How much later the rises and the falls are."""
    return [(edges(after, level)[2] - edges(before, level)[2] + 30) % PIXEL_NS - 30
            for level in (1, 0)]


@pytest.mark.parametrize("pin", PIXEL_CLOCKS)
def test_each_pixel_clock_has_its_own_delay_duty_and_drive(pin):
    delay, longer, duty, drive = PIXEL_CLOCKS[pin]
    plain = pixel_clocks()
    # The notes' Tables 8.1-2 and 8.1-4.
    for values, expected in [({delay: 0}, [-8, -8]), ({delay: 0xF, longer: 1}, [12, 12]),
                             ({longer: 2, duty: 3}, [10, 13]), ({duty: 0xF, drive: 6}, [7, 0]),
                             ({drive: 7}, None)]:
        seen = pixel_clocks(**values)
        if expected:
            assert moved(plain[pin], seen[pin]) == approx(expected, abs=0.01), values
        else:
            assert len(seen[pin]) == 1
        assert {**seen, pin: None} == {**plain, pin: None}


@pytest.mark.parametrize("name, pin", [("H1INV", "H1"), ("H2INV", "H2"), ("RGINV", "RG")])
def test_inversion(name, pin):
    plain = pixel_clocks()
    assert pixel_clocks(**{name: 1}) == {**plain, pin: [(at, 1 - to) for at, to in plain[pin]]}


def test_sysdly_moves_the_picture_by_pixels():
    plain, moved_by_two = (still(board="ss11x", start="8frames", scene="patches", SYSDLY=delay)
                           for delay in (0xF, 0xD))
    errors = {shift: np.abs(np.roll(plain, shift, 1) - moved_by_two)[:, 20:-20].mean()
              for shift in range(-4, 5)}
    assert abs(min(errors, key=errors.get)) == 2


@pytest.mark.parametrize("values, sources", [  # The notes' Table 10.2-1.
    ({}, {"S0": 1, "S1": 1, "S2": 0, "S3": "HD", "S4": 0, "P5": 0, "P6": 0}),
    ({"S0IN": 0, "S2SEL": 1, "S3SEL": 1, "S4SEL": 2},
     {"S0": "HD", "S1": 1, "S2": "HD", "S3": "VD", "S4": "HD"}),
    ({"S1IN": 0, "S2SEL": 2, "S3SEL": 2, "S4SEL": 3},
     {"S0": 1, "S1": "VD", "S2": "VD", "S3": "HD", "S4": "VD"}),
    ({"S2SEL": 3, "S3SEL": 3, "VHOUT": 1}, {"S2": "SYNC", "S3": "VD", "P5": "VD", "P6": "HD"}),
    ({"S2SEL": 6, "S3SEL": 6}, {"S2": "FLD", "S3": "FLD"})], ids=str)
def test_sync_pins(values, sources):
    pins = trace(",".join(["HD,VD,SYNC,FLD", *sources]), "2fields", SSELOFF=1, **values)
    for pin, source in sources.items():
        assert pins[pin] == pins.get(source, [(0, source)]), pin


def test_windout_marks_the_centre_window_on_p4():
    pins = trace("P4", "1field", WINDOUT=1, OPDDISP=5)["P4"]
    widths = np.subtract(edges(pins, 0), edges(pins, 1))
    # It has 5 of the grid's 15 cells each way.
    assert len(widths) == approx(494 / 2 / 3, abs=5)
    assert widths == approx(768 / 3 * PIXEL_NS, rel=0.03)


@pytest.mark.parametrize("hold, kept", [({}, False), ({"SSELOFF": 1}, True), ({"SGHOLD": 1}, True)])
def test_the_firmware_takes_the_sync_pins_back(hold, kept):
    pins = trace("HD,S4", "3lines", S4SEL=2, **hold)
    assert (pins["S4"] == pins["HD"]) == kept


def lags(pins):
    """From S0's fall to each of VD's, in 1/525 of a cycle."""
    first = edges(pins["S0"], 0)[0]
    return [((fall - first) / MAINS_NS * 525 + 10) % 525 - 10 for fall in edges(pins["VD"], 0)]


def locked(**values):
    return trace("S0,VD,PCOMP", "4fields", start="60fields", **{**LOCKABLE, **values})


@pytest.mark.parametrize("values, lag", [
    ({"SGMODE": 1, "CTRLSFTVL": 100}, 100), ({"SGMODE": 1, "CTRLSFTVM": 1}, 256),
    ({"ATMODEON": 1}, 0), ({"SGHOLD": 1, "INTEXT": 1, "HVPLL": 1}, 0),
    ({"SGMODE": 1, "PRSTSFTVL": 4, "PRSTSFTVM": 1, "SFTUP": 1, "SFTDWN": 1}, 260)], ids=str)
def test_vd_locks_to_the_mains_at_the_phase_chosen(values, lag):
    seen = lags(locked(**values))
    assert len(seen) >= 4
    assert seen == approx([lag] * len(seen), abs=0.05)


@pytest.mark.parametrize("values", [
    {}, {"SGMODE": 1, "wave_former": 0}, {"SGMODE": 1, "SGHOLD": 1},
    {"SGHOLD": 1, "INTEXT": 1}, {"SGHOLD": 1, "HVPLL": 1}], ids=str)
def test_otherwise_it_runs_free(values):
    pins = trace("VD", "5fields", start="14fields", **{**LOCKABLE, **values})
    assert period(pins["VD"]) == approx(1e9 * 1001 / 60_000, rel=1e-5)


def test_s0_may_come_from_a_file(tmp_path):
    (tmp_path / "s0.vcd").write_text(
        "$timescale 1us $end $var wire 1 a S0 $end $enddefinitions $end\n"
        + "".join(f"#{8400 * half}\n{half % 2}a\n" for half in range(140)))
    pins = trace("VD", "4fields", "--stimulus", "s0.vcd", start="60fields", SGMODE=1, **straps(8))
    assert period(pins["VD"]) == approx(16.8e6, rel=1e-5)


def test_pcomp_is_steady_only_in_lock():
    def widths(pins):
        rises, falls = edges(pins["PCOMP"], 1), edges(pins["PCOMP"], 0)
        return np.array([fall - rise for rise, fall in zip(rises, falls[falls[0] < rises[0]:])])

    plain = locked(SGMODE=1)
    assert np.ptp(widths(plain)) < 100
    assert np.ptp(widths(locked(SGMODE=1, mains=50))) > 1e6
    assert locked(SGMODE=1, PCMPINV=1)["PCOMP"] == [(at, 1 - to) for at, to in plain["PCOMP"]]


def h_pll(*options, modesel=8, **values):
    """Over 60 lines: how long after ECK-HD each HD falls, PCOMP's widths, and the pins."""
    pins = trace("HD,S2,PCOMP", "60lines", *options, start="70fields", **straps(modesel), **values)
    reference, line = edges(pins["S2"], 0)[0], period(pins["S2"])
    rises, falls = edges(pins["PCOMP"], 1), edges(pins["PCOMP"], 0)
    widths = [fall - rise for rise, fall in zip(rises, falls[falls[0] < rises[0]:])]
    return (np.array(edges(pins["HD"], 0)) - reference + line / 2) % line - line / 2, widths, pins


# 27 MHz is 1716 lines of NTSC, and 1728 of PAL (BT.601).
@pytest.mark.parametrize("modesel, divisor", [(2, 1716), (8, 1716), (5, 1728), (0xB, 1728)])
def test_the_h_pll_locks_hd_to_the_27_mhz_crystal(modesel, divisor):  # 2.4.3
    lags, widths, pins = h_pll(modesel=modesel, vcxo_ppm=30)
    assert period(pins["S2"]) == approx(divisor / 27e-3, rel=1e-7)
    assert np.abs(lags).max() < 5 and len(widths) >= 58 and np.ptp(widths) < 1


def test_pcomp_slides_while_the_vcxo_is_out_of_reach():
    lags, widths, pins = h_pll(vcxo_ppm=-500)
    assert period(pins["HD"]) / period(pins["S2"]) == approx(1.0005, abs=1e-4)
    assert np.ptp(lags) > 1000 and np.ptp(widths) > 1000


def test_the_h_pll_pulls_in_again_after_line_lock():
    locked_to_mains = {"mains": 60, "ATMODEON": 1}
    assert np.abs(h_pll("--at", "20fields:mains=0", **locked_to_mains)[0]).max() < 5
    assert np.abs(h_pll("--at", "60fields:mains=0", **locked_to_mains)[0]).max() > 1000


def test_pcmpinv_inverts_the_h_pll_and_one_crystal_has_none():
    plain = h_pll()[2]["PCOMP"]
    assert h_pll(PCMPINV=1)[2]["PCOMP"] == [(at, 1 - to) for at, to in plain]
    pins = trace("HD,S2,PCOMP", "9lines", vcxo_ppm=500)
    assert len(pins["S2"]) == len(pins["PCOMP"]) == 1
    assert 1e9 / period(pins["HD"]) == approx(MODES[6][2], rel=1e-6)


def test_p0_to_p7_are_outputs_during_a_reset():  # Table 3.1-2
    ports = [f"P{n}" for n in range(16)]

    def levels(switches, seed):
        """During the reset, and just after it."""
        pins = trace(",".join(ports), "1ms", "--at", "1ms:XRST=0", "--at", "2ms:XRST=1", "--seed",
                     seed, start="1.5ms", **dict.fromkeys(ports, switches))
        return [[pins[port][moment][1] for port in ports] for moment in (0, -1)]

    driven = set()
    for seed in (1, 2, 3):
        (low, low_after), (high, high_after) = levels(0, seed), levels(1, seed)
        assert low[:8] == high[:8] and (low[8:], high[8:]) == ([0] * 8, [1] * 8)
        assert (low_after, high_after) == ([0] * 16, [1] * 16)
        driven.add(tuple(low[:8]))
    assert len(driven) > 1  # Unspecified.


@pytest.mark.parametrize("modesel, reported", [(6, True), (8, False)])
def test_line_lock_needs_a_mode_with_the_pll(modesel, reported):
    log = camsim("trace", "ss11x", *settings(SGMODE=1, **straps(modesel)), "--pins", "VD",
                 "--for", "13fields", "-o", "t.vcd").stderr
    assert ("cxd4103.line-lock-mode" in log) == reported


def decode_spi(path, wiring):
    """Each transfer's bytes to the device, and from it."""
    return [[bytes.fromhex(line.split(":")[1]) for line in run(
        "sigrok-cli", "-I", "vcd:compress=100", "-i", path, "-P", f"spi:cpol=1:cpha=1:{wiring}",
        "-A", f"spi={way}-transfer").stdout.splitlines()] for way in ("mosi", "miso")]


def test_sigrok_decodes_the_microcomputer_port(tmp_path):
    (tmp_path / "s.yaml").write_text("""
board: ss11x
set: {SIFSEL: 0}
steps:
  - wait: 11 fields
  - waveform:
      golden: spi.vcd
      pins: [XCS, SCK, SI, SO]
      during: [microcomputer: {send: 05 01 0F 23 02, expect: "?? ?? ??"}, wait: 1 ms]
""")
    camsim("run", "--update", "s.yaml")
    sent, received = decode_spi("spi.vcd", "cs=XCS:clk=SCK:mosi=SI:miso=SO:bitorder=lsb-first")
    assert sent == [bytes.fromhex("05 01 0F 23 02"), bytes(3)]
    assert received[1] == bytes.fromhex("03 76 34")


def test_sigrok_decodes_the_eeprom_being_read(tmp_path):
    image = b"\x41\x03" + bytes(n % 251 for n in range(1022))
    (tmp_path / "e.bin").write_bytes(image)
    camsim("trace", "ss11x", "--eeprom", "e.bin", "--pins", "CSROM,CASCK,CASO,CASI", "--for", "2ms",
           "--timescale", "100ns", "-o", "e.vcd")
    sent, received = decode_spi("e.vcd", "cs=CSROM:clk=CASCK:mosi=CASO:miso=CASI")
    assert len({request[1] for request in sent}) > 20
    for request, reply in zip(sent, received, strict=True):
        assert request[0] == 0xA8  # The AK6480A's READ.
        assert reply[2:] == image[2 * request[1]:][:2]
