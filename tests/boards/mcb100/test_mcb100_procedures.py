"""The MCB100's procedures, step by step under --strict, and what a host may and may not send."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from paused import Paused

E2WR, E2WEN, E2RSW, E2RAL1 = 0x01, 0x02, 0x08, 0x10
SPRS, SW = 0x02, 0x08
CAT1 = "00 01 60 8E 24 34 0B 2A 12 3E CA 0C 00 FF"
FETCHES = {5: "1E FF 80" + " 00" * 15, 6: "3A 26 48 D0 04" + " 00" * 6, 10: "00 00 00"}


def packet(category, data, short_by=0):
    body = bytes.fromhex(data) if isinstance(data, str) else bytes(data)
    return bytes([len(body) + 2 - short_by, category]) + body


class Camera(Paused):
    def __init__(self, *options, **settings):
        super().__init__("mcb100", *options, **settings)
        self.cat8 = [0] * 11

    def send(self, category, data):
        """With the one field after it that section 10-5-5 asks for."""
        request = packet(category, data)
        reply = self.serial(request, len(request))
        assert reply[0] == 0
        self.step("1 field")
        return reply[2:]

    def control(self, **numbered):
        """Changes these bytes of CAT8, such as b5=1, and leaves the others as they were."""
        for name, value in numbered.items():
            self.cat8[int(name[1:]) - 1] = value
        self.send(8, self.cat8)

    def spec(self, code, value):
        self.control(b9=code, b10=value)

    def store(self, cells):
        """Sections 10-8-4 to 10-8-6."""
        self.control(b5=E2WEN, b6=0xA3)
        self.control(b5=0)
        for address, value in cells.items():
            self.control(b5=E2WR, b6=0xA4, b7=address, b8=value)
        self.control(b5=0)
        self.control(b5=E2WEN, b6=0xA0)
        self.control(b5=0)

    def fetch(self, block):
        """Section 10-8-3, but for clearing E2RSW."""
        self.control(b5=E2RSW | E2RAL1 << block, b6=0xA8)
        self.control(b5=E2RSW)
        return b"".join(self.send(*fetch) for fetch in FETCHES.items())

    def reboot(self):
        self.call("reset")
        self.cat8 = [0] * 11
        self.step("10 fields")

    def tint(self):
        _, cb, cr = self.picture()
        return np.hypot(cb[100:400, 40:140].mean(), cr[100:400, 40:140].mean())


def nearest(measure, target, low=0, high=255):
    """The code at which a rising measurement reaches its target, as a technician would find it."""
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if measure(middle) < target else (low, middle)
    return min(low, high, key=lambda code: abs(measure(code) - target))


@pytest.mark.parametrize("settings", [0, SPRS | SW])
def test_10_8_reading_and_writing(settings):
    with Camera("--eeprom", "e.bin") as camera:
        camera.store({0x60: 0x12, 0x7F: 0xA5})
        camera.control(b2=settings)
        image = b"".join(camera.fetch(block) for block in range(4))
        camera.control(b5=0)
        camera.control(b2=0)
    assert camera.status == 0, camera.errors
    assert image[:15] == bytes.fromhex("9D " + CAT1) and (image[0x60], image[0x7F]) == (0x12, 0xA5)
    assert image == Path("e.bin").read_bytes()


@pytest.mark.parametrize("block", range(4))
def test_10_8_3_a_read_disturbs_the_picture_without_its_three_settings(block):
    with Camera() as camera:
        camera.step("1 s")
        assert camera.tint() < 2
        camera.fetch(block)
        camera.step("2 s")
        assert camera.tint() > 6
        camera.control(b5=0)
        assert camera.tint() > 6

        camera.control(b2=SPRS | SW)
        camera.fetch(block)
        assert camera.tint() < 2
        camera.control(b5=0)
        camera.control(b2=0)
        assert camera.tint() < 2
    assert camera.status == 0, camera.errors


@pytest.mark.parametrize("settings", [SPRS, SW, SPRS | SW | 1])
def test_10_8_3_needs_each_of_its_settings(settings):
    with Camera() as camera:
        camera.control(b2=settings)
        camera.control(b5=E2RSW | E2RAL1, b6=0xA8)
        camera.control(b5=0)
        camera.step("1 field")
        assert camera.tint() > 10
        camera.step("1 s")
        assert camera.tint() < 2


def test_11_2_to_11_5_the_levels():
    Path("p.yaml").write_text("{specimen.vrefy: 0x90, specimen.vrefc: 0x70, specimen.vsub: 7000}")
    evr = [0x80, 0x80, 0x99, 0x80]
    with Camera("--profile", "p.yaml") as camera:
        for byte, probe, target, codes in [(2, "SUBIN", 7, (85, 216)), (0, "sync_level", 40, ()),
                                           (1, "burst_level", 40, ())]:
            def measure(code):
                evr[byte] = code
                camera.send(4, evr)
                return camera.get(probe)

            measure(nearest(measure, target, *codes))
        camera.send(1, CAT1.replace("60", "69"))
        camera.store({0x1C: evr[0], 0x1D: evr[1], 0x1E: evr[2], 0x03: 0x69})
        camera.reboot()
        assert [camera.get(name) for name in ("SUBIN", "sync_level", "burst_level", "SETUP")] == (
            approx([7, 40, 40, 9], abs=0.2))
    assert camera.status == 0, camera.errors


def test_11_6_minimum_gain():
    with Camera(scene="bars", lux=400) as camera:
        camera.control(b1=0x30)
        camera.step("4 fields")
        camera.set(lux=400 * 0.25 / camera.get("CCDOUT"))

        def shout(code):
            camera.spec(0x04, code)
            camera.step("4 fields")
            return camera.get("SHOUT")

        code = nearest(shout, 0.8)
        assert shout(code) == approx(0.8, rel=0.01) and camera.get("CCDOUT") == approx(0.25, 0.03)
        camera.store({0x32: code})
        camera.reboot()
        assert camera.get("AE_MIN") == code == approx(0x11, abs=3)  # Table 10-4.
    assert camera.status == 0, camera.errors


def test_11_7_pre_white_balance():
    with Camera(kelvin=6300) as camera:
        camera.step("1 s")
        assert camera.tint() > 10
        camera.spec(0x13, 0)
        camera.spec(0x14, 0)
        camera.control(b4=0x60)  # It says nothing of SW.

        def colour(spec, plane):
            def measure(code):
                camera.spec(spec, code)
                return camera.picture()[plane][100:400, 40:140].mean()

            code = nearest(measure, 0, 48, 176)
            camera.spec(spec, code)
            return code

        for _ in range(3):
            red, blue = colour(0x15, 2), colour(0x16, 1)
        for spec in [(0x17, red), (0x18, blue), (0x13, 3), (0x14, 2), (0x15, 0x4C), (0x16, 0x58)]:
            camera.spec(*spec)
        camera.store({0x41: red, 0x42: blue, 0x3D: 3, 0x3E: 2, 0x3F: 0x4C, 0x40: 0x58})
        camera.reboot()
        assert camera.tint() < 3
    assert camera.status == 0, camera.errors


def test_11_8_colour_reproducibility():
    wanted = [[0x48 + n, 0x30 + n, 0xD0 + n, 0xE0 + n] for n in range(4)]
    names = [f"{name}{n + 1}" for n in range(4) for name in ("RYGAIN", "BYGAIN", "RYHUE", "BYHUE")]
    with Camera(scene="bars") as camera:
        for n, values in enumerate(wanted):
            fixed = [0x86, 0xAA, 0x26, 0xA4, 0x04, 0xFC]
            camera.send(2, [*fixed, 1 << n])
            camera.send(2, [*fixed, 1 << n | 0x30])
            camera.send(2, [*fixed, 1 << n | 0x30, *values])
        camera.send(1, CAT1)
        assert [camera.get(name) for name in names] == sum(wanted, [])
        camera.store({first + 2 * n: value for n, values in enumerate(wanted)
                      for first, value in zip((0x4F, 0x50, 0x57, 0x58), values)})
        camera.reboot()
        assert [camera.get(name) for name in names] == sum(wanted, [])
    assert camera.status == 0, camera.errors


@pytest.mark.parametrize("stops_at_the_flag", [False, True])
def test_10_5_5_the_same_category_may_come_again_after_a_busy_flag(stops_at_the_flag):
    with Camera() as camera:
        camera.step("0.1 fields")
        camera.serial(packet(2, "40"), 3)
        again = packet(2, "50")
        if stops_at_the_flag:
            assert camera.serial(again[:1], 1) == b"\1"
            camera.step("1 field")
        flags = [camera.serial(again, 3)[0]]
        while flags[-1]:
            flags.append(camera.serial(again, 3)[0])
        camera.step("20 fields")
        assert camera.get("YGAIN") == 0x50
        ignored = [event for event in camera.news() if event.get("held_by") == "buffer"]
        assert len(ignored) == sum(flags) + stops_at_the_flag > 0
        assert all(event["reply"].startswith("01") for event in ignored)
    assert camera.status == 0, camera.errors


def test_10_5_5_another_category_may_not():
    with Camera() as camera:
        camera.step("0.1 fields")
        camera.serial(packet(2, "40"), 3)
        while camera.serial(packet(4, "70"), 3)[0]:
            pass
        assert camera.broken_rules() == ["mcb100.packets-too-close"]


@pytest.mark.parametrize("byte_by_byte", [False, True])
@pytest.mark.parametrize("short_by, word", [(1, "one"), (2, "two")])
@pytest.mark.parametrize("category, data", [(8, "00 " * 11), (1, CAT1), (4, "80 80 99 80")])
def test_a_length_byte_that_is_short_is_named(category, data, short_by, word, byte_by_byte):
    request = packet(category, data, short_by)
    with Camera() as camera:
        for phase in "0.1", "0.45", "0.3":  # VD may fall anywhere among the last bytes.
            camera.step(f"{phase} fields")
            for part in [[byte] for byte in request] if byte_by_byte else [request]:
                camera.serial(part, len(part))
                camera.step("2 ms")
            camera.step("17 fields")
            [report] = [event for event in camera.news() if event["kind"] == "misuse"]
            assert report["rule"] == "mcb100.count-too-small"
            assert f"is {word} short" in report["text"]
            assert bytes.fromhex(report["bytes"]) == request


@pytest.mark.parametrize("fields", [1, 10])
@pytest.mark.parametrize("again", ["50", "50 AA"])
def test_10_5_4_a_packet_stopped_at_the_flag_and_sent_again_is_no_short_count(again, fields):
    request = packet(2, again)
    with Camera() as camera:
        camera.step("0.1 fields")
        assert camera.serial(packet(2, "40") + request[:1], 4)[3] == 1
        camera.step(f"{fields} fields")
        camera.send(2, again)
        camera.step("20 fields")
        assert camera.get("YGAIN") == 0x50
        assert camera.broken_rules() == []


@pytest.mark.parametrize("phase", ["0.1", "0.5", "0.8"])
@pytest.mark.parametrize("another_follows", [False, True])
def test_a_short_count_is_named_though_the_stray_byte_equals_it(another_follows, phase):
    request = packet(6, "3A 26 04", short_by=1)
    with Camera() as camera:
        camera.step(f"{phase} fields")
        camera.serial(request, len(request))
        camera.step("17 fields" if not another_follows else "2 fields")
        if another_follows:
            camera.serial(packet(2, "40"), 3)
        [report] = [event for event in camera.news() if event["kind"] == "misuse"]
        assert report["rule"] == "mcb100.count-too-small"
        assert bytes.fromhex(report["bytes"]) == request


@pytest.mark.parametrize("volts, allowed", [(4.9, False), (5, True), (12.7, True), (12.8, False)])
def test_9_1_vsub_runs_from_5_to_12_75_volts(volts, allowed):
    code = round(volts * 17)
    with Camera() as camera:
        camera.send(4, [0x80, 0x80, code])
        assert camera.get("SUBIN") == approx(volts, abs=0.03)
        assert camera.broken_rules() == ["mcb100.out-of-range"] * (not allowed)
        camera.store({0x1E: code})
        assert camera.broken_rules() == ["mcb100.out-of-range"] * (not allowed)
        camera.reboot()
    assert ("outside its range of 5 to 12.75 V" in camera.errors) != allowed
