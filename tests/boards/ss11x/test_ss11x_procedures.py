"""Each numbered procedure of the SS-11X's notes, step by step, under --strict."""

from pathlib import Path

import pytest
from pytest import approx

from ss11x_host import ADJMODE, AEHOLD, AWBHOLD, CPUHOLD, MODESEL, PDRHOLD, Host
from ss11x_pins import straps

SGMODE, DEFON, DYNDETON = (17, 17, 1, 1), (1, 1, 6, 1), (21, 2, 2, 1)
GAMSEL, VHAPGCTL, VHAPG = (12, 7, 0, 1), (12, 8, 0, 1), (2, 4, 2, 4)
SETUP = (2, 10, 0, 6)
MEGAHERTZ_27 = [(2, 60), (8, 60), (5, 50), (0xB, 50)]  # Table 2.4-3, and the mains.
IMAGE = []


@pytest.fixture
def camera(serve):
    """Starts one whose EEPROM has had its first write, in ntsc510."""
    def start(*options, **values):
        if not IMAGE:
            first = Host(serve, "--eeprom", "camera.bin", mode="ntsc510")
            first.initialise_eeprom()
            first.finish()
            IMAGE.append(Path("camera.bin").read_bytes())
        Path("camera.bin").write_bytes(IMAGE[0])
        host = Host(serve, "--eeprom", "camera.bin", *options, **{**straps(0), **values})
        host.wait(40)
        return host

    return start


@pytest.fixture
def strict(camera):
    hosts = []

    def start(**values):
        hosts.append(camera("--strict", **values))
        return hosts[-1]

    yield start
    hosts[0].wait(32)  # Some rules wait for a mistake to last.
    assert hosts[0].misuse() == []
    assert hosts[0].finish() == 0


def fields_per_second(host):
    before = host.probe("field")
    host.wait(1, "s")
    return host.probe("field") - before


@pytest.mark.parametrize("modesel, rate", [(0, 60), (6, 60), (3, 50), (9, 50)])
def test_2_4_1_internal_sync(strict, modesel, rate):
    host = strict(**straps(modesel))
    host.set(SGMODE, 0)
    assert fields_per_second(host) == approx(rate, abs=1)


@pytest.mark.parametrize("modesel, mains", MEGAHERTZ_27)
def test_2_4_2_line_lock(strict, modesel, mains):
    host = strict(**straps(modesel), mains=mains)
    host.set(SGMODE, 1)
    assert fields_per_second(host) == approx(mains, abs=1) and host.read(7, 1) == b"\x03"


def test_2_4_3_switching(strict):
    host = strict(**straps(2))
    host.write(20, 25, 0x00, 0x81, 0x27)  # P8 shows HVPLL, as P3 does in Table 9.1-6.
    host.store(20)
    host.restart()
    host.set((17, 17, 4, 1), 1)  # ATMODEON
    for mains, level in (60, 1), (0, 0):
        host.bench(mains=mains)
        host.wait(8)
        assert host.probe("P8") == level


def test_4_2_1_first_write(serve):
    host = Host(serve, "--strict", mode="ntsc510")
    host.initialise_eeprom()
    assert host.command(1, 3, 15, 35, 1) == b"\x76" and host.get(CPUHOLD) == 0
    assert host.finish() == 0


@pytest.mark.parametrize("with_cat12", [False, True])
def test_4_2_2_later_write(strict, with_cat12):
    host = strict()
    host.set(CPUHOLD, 1)
    host.set(SETUP, 0x18)
    for category in [2, 4, 8, 11] + [12] * with_cat12:
        host.send(category)
        host.store(category)
    if with_cat12:
        host.set(CPUHOLD, 0)
        host.send(12)
        host.store(12)
    host.restart()
    assert (host.get(SETUP), host.get(CPUHOLD)) == (0x18, 0)


def adjust_phases(host):  # 8.1
    host.write(6, 9, 0x99, 0x97, 0x99, 0x11, 0x11, 0x11)
    host.wait(4)
    assert host.luma().mean() > 80


def adjust_agc_minimum(host):  # 8.2.1
    host.set(ADJMODE, 0x20)
    host.bench(lux=200)
    host.wait(6)
    host.bench(lux=200 * 0.25 / host.probe("ccd_level"))
    host.set((12, 4, 0, 1), 1)  # CCDLEV
    assert any(host.get((12, 4, 5, 1)) for _ in range(100))  # AGCMINFIN
    host.store_bytes(19, 1, 1)
    host.set(ADJMODE, 0)
    host.wait(2)
    assert host.read(12, 4) == b"\x00"


def adjust_white_balance(host):  # 8.3.1
    host.bench(kelvin=3200)
    host.set(ADJMODE, 0x21)
    for step, kelvin in enumerate([3200, 2500, 9500], 1):
        host.write(12, 3, step)  # PREWBMODE
        host.wait(1)
        host.bench(kelvin=kelvin)
        host.wait(20)
    host.set(ADJMODE, 0)
    host.bench(kelvin=3200)
    host.store(19)
    low, middle, high = host.command(3, 3, 19, 2, 3)
    assert low < middle < high and middle == approx(0x53, rel=0.05)  # Table 9.7-7


def choose_blemish_search(host):
    host.set(DEFON, 1)
    host.write(11, 13, 0, 0, 0xFF, 0xFF, 0xF0)  # The area.
    host.write(11, 5, 0x60)  # DETREFL
    host.set((11, 9, 0, 2), 0)  # DETREFM


def find_static_blemishes(host):  # 8.4.1
    host.bench(lux=0, celsius=40)
    choose_blemish_search(host)
    host.set(ADJMODE, 0x22)
    assert any(host.get((12, 4, 6, 1)) for _ in range(200))  # BLMDETFIN
    host.set(ADJMODE, 0)
    assert any(host.read(11, 20, 4))


def test_8_the_four_adjustments_in_their_order(strict):
    host = strict()
    for adjust in adjust_phases, adjust_agc_minimum, adjust_white_balance, find_static_blemishes:
        adjust(host)


def test_8_4_1_dynamic_detection(strict):
    host = strict(lux=0.2, celsius=50)
    host.set(DYNDETON, 0)
    choose_blemish_search(host)
    host.write(11, 4, 4)  # FLDWAIT
    host.write(11, 8, 0xFF)  # DARKREFL
    host.set(DYNDETON, 1)
    host.wait(20)
    assert any(host.read(11, 20, 4))


def test_9_1_7_port_drivers(strict):
    host = strict()
    pgon = (9, 36, 3, 1)
    host.set(pgon, 0)
    host.write(20, 7, 0x00, 0x24, 0x69)  # Table 9.1-4
    host.store(20)
    host.restart()
    host.bench(P2=1)
    host.wait(2)
    assert host.get(pgon) == 1


@pytest.mark.parametrize("usual, user, width", [(7, 52, 6), (30, 53, 8)], ids=["9.4.2", "9.4.4"])
def test_9_4_gamma_curves(strict, usual, user, width):
    low = 8 - width
    curves = [knee << 5 - low | gamma for gamma, knee in [(2, 5), (6, 2)]]
    host = strict(P11=0)
    host.set(GAMSEL, 0)
    host.set(CPUHOLD, 1)
    host.set((2, usual, low, width), curves[0])
    host.set((13, user, low, width), curves[1])
    host.store(2, 13)
    host.restart()
    for gamsel, curve in enumerate(curves):
        host.bench(P11=gamsel)
        host.wait(2)
        assert host.get((2, usual, low, width)) == curve


@pytest.mark.parametrize("suppress", [False, True])
@pytest.mark.parametrize("modesel", [0, 3])
def test_9_8_aperture(strict, suppress, modesel):
    host = strict(**straps(modesel))
    host.set(VHAPGCTL, 1)
    host.write(2, 1, 0xF0, 0x2F)
    host.set(VHAPG, 15)
    host.store(*([2] if suppress else [2, 12]))
    host.restart()
    if suppress:
        host.write(13, 16, 0x60)  # ASPRSTA
        host.store(13)
    assert (host.get(VHAPG), host.get(VHAPGCTL)) == (15, not suppress)


def test_9_10_quadrants(strict):
    host = strict()
    host.set(CPUHOLD, 1)
    host.set((2, 29, 7, 1), 1)  # RBQUADON
    host.write(2, 37, *range(0x20, 0x30))
    host.wait(2)
    assert host.read(2, 37, 16) == bytes(range(0x20, 0x30))


def test_9_14_1_masks(strict):
    host = strict()
    host.set((9, 36, 2, 1), 1)  # MSKON
    for byte, place in (1, 20), (9, 60), (17, 20), (25, 60):
        host.write(9, byte, place)
    host.write(9, 33, 0, 0, 0)
    host.wait(2)
    assert host.luma()[150, 150] == 0


@pytest.mark.parametrize("modesel", [0, 6, 3, 9])
def test_10_1_1_digital_output(strict, modesel):
    host = strict()
    host.set(PDRHOLD, 1)
    host.set(MODESEL, modesel)
    host.set((1, 7, 4, 1), 1)  # YDSEL
    host.set((10, 14, 7, 1), 1)  # DIFON
    host.store(1, 10, 12)
    host.set(PDRHOLD, 0)
    host.store(12)
    host.set((10, 14, 4, 3), 3)  # DCKINV and DCKDL
    host.write(10, 8, 0x70, 0x38, 0x38)
    host.restart()
    # CAT2 is still the one stored in NTSC. Table 9.2-5.
    assert (host.get(MODESEL), host.get(SETUP)) == (modesel, 0 if modesel in (3, 9) else 0xC)


def test_10_2_sync_outputs(strict):
    host = strict()
    sseloff = (12, 12, 5, 1)
    host.set(sseloff, 1)
    host.write(1, 7, 0x00, 0xF3)
    host.store(1)
    host.set(sseloff, 0)
    host.wait(2)
    assert host.read(1, 7, 2) == b"\x00\xF3"


def test_10_3_2_black_and_white(strict):
    host = strict(lux=10)
    gain, = host.read(8, 3)  # AGCCNT
    host.write(13, 55, gain - 0x20, gain - 0x10)
    host.set((12, 13, 3, 1), 1)  # CROFFCTLON
    host.wait(2)
    assert host.get((12, 13, 4, 1)) == 1  # CROFFJUDG


@pytest.mark.parametrize("sends", [False, True])
def test_4_2_1_in_the_dark_stores_the_same_picture_settings(serve, sends):
    def stored_in(lux):
        host = Host(serve, "--strict", "--eeprom", f"{lux}.bin", lux=lux)
        host.wait(150)
        gain = host.read(2, 8)
        host.set(CPUHOLD, 1)
        if sends:
            host.send(2)
        host.store_all()
        stored = host.command(28, 3, 2, 1, 28) + host.command(28, 3, 2, 29, 28)
        assert stored == host.read(2, 1, 28) + host.read(2, 29, 28)  # Step 2's verify.
        assert host.finish() == 0
        return gain, stored

    (raised, dark), (usual, bright) = stored_in(0), stored_in(1000)
    assert raised > usual and dark == bright


def test_gains_that_the_host_writes_in_the_dark_are_stored(camera):
    host = camera(lux=0)
    host.wait(150)
    raised, = host.read(2, 8)
    host.set(CPUHOLD, 1)
    host.write(2, 37, 0x11)  # RYGAIN1
    host.wait(1)
    host.write(2, 8, raised)
    host.store(2)
    assert host.command(1, 3, 2, 8, 1) + host.command(1, 3, 2, 37, 1) == bytes([raised, 0x11])


def test_9_8_vhapgctl_ends_the_suppression(camera):
    host = camera(lux=0)
    host.wait(150)
    assert host.get(VHAPG) < 6  # Table 9.8-4's initial value.
    host.set(VHAPGCTL, 1)
    host.wait(2)
    assert host.get(VHAPG) == 6


# Each row: the conditions, what is stored, the parameter of 11.1 that moves, and what stops it.
@pytest.mark.parametrize("values, stored, moving, hold", [
    ({"kelvin": 6500}, (4, 1, 7), "WBR", AWBHOLD),
    ({"lux": 10}, (8, 1, 5), "AGCCNT", AEHOLD),
    ({"lux": 3}, (2, 37, 4), "RYGAIN1", CPUHOLD),
    ({"P11": 1}, (2, 1, 56), "YGAMSEL", CPUHOLD),
    ({"celsius": 70, "lux": 3}, (11, 1, 147), "IBLKS1L", (12, 5, 3, 1)),
    ({"lux": 10}, (8, 4, 2), None, CPUHOLD),
], ids=str)
def test_a_store_is_reported_only_if_the_firmware_moves_its_bytes(camera, values, stored, moving,
                                                                  hold):
    host = camera(**values)
    host.wait(60)
    host.store_bytes(*stored)
    reports = [(event["rule"], event["text"].split()[0]) for event in host.misuse()]
    assert reports == ([("cxd4103.eeprom-without-cpuhold", moving)] if moving else [])
    host.finish()

    host = camera(**values)
    host.wait(60)
    host.set(hold, 1)
    host.store_bytes(*stored)
    assert host.misuse() == []


@pytest.mark.parametrize("level, in_pal", [(0xC, 0), (0, 0), (0x18, 0x18)])
def test_set_up_follows_the_mode_unless_the_host_has_stored_its_own(camera, level, in_pal):
    host = camera()
    host.set(CPUHOLD, 1)
    host.set(SETUP, level)
    host.store(2)
    host.restart()
    for modesel, expected in (3, in_pal), (0, level):
        host.bench(**straps(modesel))
        host.wait(3)
        assert host.get(SETUP) == expected
        host.restart()
        assert host.get(SETUP) == expected
    # Table 11.1 leaves CAT10 to the EEPROM.
    host.bench(**straps(3))
    host.wait(3)
    assert host.read(10, 4) == b"\xCF"
