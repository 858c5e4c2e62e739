"""The MCB100's protocol, EEPROM and rules through pyserial, and its example program."""

import random
import re
import signal
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest
import serial

from support import PATIENCE, SOURCE, camsim, complaints, read_vcd, run

EXAMPLE = SOURCE / "examples" / "mcb100_eeprom.py"
# Tables 10-15 and 10-16, from address 0. ".." is an adjustment value, or unused.
FACTORY = ("9D 00 01 60 8E 24 34 0B 2A 12 3E CA 0C 00 FF 86 AA 26 A4 04 FC 00 00 00 3D 89 00 00 "
           ".. .. .. 80 1E FF 3A 26 48 00 14 05 55 74 00 00 02 00 80 08 04 BB .. 07 EE 0C 01 01 01 "
           "03 03 01 12 03 02 4C 58 .. .. 08 05 05 04 07 52 80 8A 3D 80 00")
SPEC_CODES = {
    0x01: "AE_SPD", 0x03: "AE_MAX", 0x04: "AE_MIN", 0x05: "AE_LIM", 0x07: "AE_BLC",
    0x11: "AWB_SPD", 0x12: "AWB_FRM", 0x13: "AWB_RSFT", 0x14: "AWB_BSFT", 0x15: "AWB_USRR",
    0x16: "AWB_USRB", 0x17: "AWB_PRER", 0x18: "AWB_PREB"}
FIXED_CODES = [2, 6, *range(9, 0x0D), *range(0x21, 0x26), *range(0x31, 0x37)]


def packet(category, data):
    body = bytes.fromhex(data)
    return bytes([len(body) + 2, category]) + body


def control(eeprom="00 00 00 00", spec="00 00", modes="00 00 00 00"):
    return packet(8, f"{modes} {eeprom} {spec} 00")


class Session:
    def __init__(self, board, port):
        self.board, self.port = board, port

    def send(self, data, fields=1):
        self.port.write(data)
        reply = self.port.read(len(data))
        assert len(reply) == len(data)
        self.board.wait_fields(fields)
        return reply

    def values(self, *names):
        return [int(word) for word in self.board.ctl("get", *names).split()]

    def broken_rules(self):
        self.board.process.send_signal(signal.SIGINT)
        assert self.board.process.wait(PATIENCE) == 0
        return set(re.findall(r"\[([a-z0-9]+\.[a-z0-9-]+)\]", Path("log").read_text()))


@pytest.fixture
def camera(serve, monkeypatch):
    with open("log", "w") as log, monkeypatch.context() as patch:
        patch.setattr(subprocess, "Popen", partial(subprocess.Popen, stderr=log))
        board = serve("mcb100", "--serial", "port", "--eeprom", "e.bin", "--speed", 4)
    board.wait_fields(8)
    with serial.Serial("port", 9600, timeout=PATIENCE) as port:
        yield Session(board, port)


def test_every_category(camera):
    for category, data, expected in [
        (8, "88 02 00 00 00 00 00 00 00 00 00", dict(AE=1, AWB=1, SPRS=1, MCR=0)),
        (1, "00 01 69 7E 24 34 0B 21 22 23 24 0C 40 FF",
         dict(SETUP=9, YDLY=7, RMATY=0x21, RMATC=0x22, BMATY=0x23, BMATC=0x24, VDBUSY=1)),
        (2, "70 AA 26 A4 04 FC 34 01 02 03 04",
         dict(YGAIN=0x70, RYGAIN3=1, BYGAIN3=2, RYHUE3=3, BYHUE3=4, RYGAIN2=0x4F)),
        (3, "00 00 00 44 89 00 00", dict(SHOFST=0x44)),
        (4, "81 82 83 80", dict(VREFY=0x81, VREFC=0x82, VSUB=0x83)),
        (5, "66 FF 85 20 00 00 00", dict(gain=20, SHTON=1, SHTHL=0, SHTSPDM=1, SHTSPDL=0x20)),
        (6, "31 32 33 D0 04", dict(WBR=0x31, WBG=0x32, WBB=0x33)),
        (7, "00 14 05 55 74", dict(FIXED7_5=0x74)),
        (9, "00 00 02 00 80", dict(FIXED9_5=0x80)),
        (10, "00 00 00 BB 9B 00 00 00 00", dict(PGON=1, PGCOLSEL=1, PGCOL=5, PGHV=1, PGPTSL=2)),
    ]:
        assert camera.send(packet(category, data))[:2] == b"\0\0"
        assert camera.values(*expected) == list(expected.values())
    assert camera.broken_rules() == set()


def test_every_spec_code(camera):
    for code in SPEC_CODES:
        camera.send(control(spec=f"{code:02X} 04"))
    camera.send(control(spec="08 00"))
    assert camera.values("AE_HIST", *SPEC_CODES.values()) == [0] + [4] * len(SPEC_CODES)
    assert "[" not in Path("log").read_text()
    for code in FIXED_CODES:
        camera.send(control(spec=f"{code:02X} {code + 0x90:02X}"))
    assert camera.values(*(f"SPEC{code:02X}" for code in FIXED_CODES)) == [
        code + 0x90 for code in FIXED_CODES]
    assert camera.broken_rules() == {"register.reserved"}


def test_cat5_gives_out_the_five_windows(camera):
    camera.board.wait_fields(60)
    reply = camera.send(packet(5, "1E FF 80" + " 00" * 15))[2:]
    assert [reply[n] << 8 | reply[n + 1] for n in range(7, 17, 2)] == pytest.approx([1024] * 5,
                                                                                    rel=0.02)


@pytest.mark.parametrize("rule, packets", [
    ("mcb100.packet-too-short", [b"\x01"]),
    ("mcb100.packet-too-long", [packet(9, "00 00 02 00 80 00")]),
    ("mcb100.no-category", [packet(11, "00")]),
    ("mcb100.no-spec-code", [control(spec="19 00")]),
    ("mcb100.no-spec-code", [control(spec="41 00")]),
    *(("mcb100.out-of-range", [control(spec=spec)])
      for spec in ("01 00", "05 08", "08 02", "11 0F", "12 01")),
    ("mcb100.out-of-range", [control(modes="10 00 00 00")]),
    ("mcb100.modes-without-sw", [control(modes="00 00 00 01")]),
    ("register.reserved", [packet(7, "01")]),
    ("mcb100.packets-too-close", [packet(7, "00") + packet(9, "00")]),
    ("mcb100.eeprom-two-commands", [control("03 A3 00 00")]),
    ("mcb100.eeprom-code", [control("02 A8 00 00")]),
    ("mcb100.eeprom-protected", [control("01 A4 0F 00")]),
    ("mcb100.eeprom-protected",
     [control("02 A3 00 00"), control("02 A0 00 00"), control("01 A4 0F 00")]),
    ("mcb100.eeprom-still-reading", [control("18 A8 00 00"), packet(10, "00")]),
])
def test_each_mistake_is_named(camera, rule, packets):
    for each in packets:
        camera.send(each, fields=2)
    assert camera.broken_rules() == {rule}
    assert re.match(FACTORY, Path("e.bin").read_bytes().hex(" ").upper())


def test_e2rsw_left_set(camera):
    camera.send(control("08 00 00 00"), fields=302)
    assert camera.broken_rules() == {"mcb100.e2rsw-left-set"}


def test_a_packet_that_stops_short_is_given_up(camera):
    camera.send(b"\x09\x02\x11", fields=17)
    assert camera.values("YGAIN") == [0x86]
    camera.send(packet(2, "22"))
    assert camera.values("YGAIN") == [0x22]
    assert camera.broken_rules() == {"mcb100.packet-too-short"}


def test_the_wrong_baud_rate(camera):
    camera.port.baudrate = 4800
    camera.port.write(bytes(4))
    assert camera.port.read(1)
    camera.board.wait_fields(2)
    assert {"mcb100.baud-rate", "mcb100.framing"} <= camera.broken_rules()


def test_talking_during_power_on():
    script = ("import os, serial; port = serial.Serial(os.environ['CAMSIM_SERIAL'], 9600);"
              "port.write(b'\\2\\7'); print(port.read(2).hex())")
    done = camsim("exec", "mcb100", "--cold", "--virtual-time", "--", sys.executable, "-c", script)
    assert done.stdout == "0100\n" and "[mcb100.not-listening]" in done.stderr


def test_so_runs_in_step_with_si():
    """Section 10-5-3. The host sends 03 02 40 a little fast, after a glitch that is no byte."""
    bit, pace = 1e9 / 9600, 0.98
    starts = [round(200e6 + 10 * bit * pace * n) for n in range(3)]
    changes = [(0, 1), (190_000_000, 0), (190_010_000, 1)]
    for start, byte in zip(starts, b"\x03\x02\x40"):
        changes += [(start + round(n * bit * pace), (0x200 | byte << 1) >> n & 1)
                    for n in range(10)]
    Path("si.vcd").write_text("$timescale 1ns $end $var wire 1 ! SI $end $enddefinitions $end\n"
                              + "".join(f"#{time}\n{level}!\n" for time, level in changes))
    camsim("trace", "mcb100", "--stimulus", "si.vcd", "--pins", "SO", "--timescale", "1ns",
           "--for", "205ms", "-o", "so.vcd")
    out = read_vcd("so.vcd")["SO"]

    def level(time):
        return [value for tick, value in out if tick <= time][-1]

    assert level(190e6 + bit / 2) == 1
    for start, byte in zip(starts, b"\0\0\x86"):  # The flag, and then the factory's YGAIN.
        assert (start, 0) in out
        assert sum(level(start + (n + 0.5) * bit) << n for n in range(10)) == 0x200 | byte << 1


def test_a_flood_through_the_port_leaves_it_answering(camera):
    camera.port.write(random.Random(0).randbytes(1500))
    assert len(camera.port.read(1500)) == 1500
    camera.board.wait_fields(17)
    assert camera.send(packet(2, "22"))[0] == 0
    assert camera.values("YGAIN") == [0x22]


@pytest.mark.parametrize("seed", range(8))
def test_random_bytes_never_wedge_it(seed):
    chance = random.Random(seed)
    steps = ["wait: 8 fields"]
    for _ in range(40):
        # Noise alone seldom makes a packet, so most of it gets a header.
        data = packet(chance.choice([*range(1, 11), 8, 8, 8]), chance.randbytes(14).hex())
        steps += [f"serial: {{send: '{data.hex(' ')}'}}", "wait: 1 field"]
    steps.append("picture: {above: 0}")
    for baud in 9600, 2400, 115200:
        steps.append(f"serial: {{send: '{chance.randbytes(200).hex(' ')}', baud: {baud}}}")
    steps += ["wait: 17 fields", "serial: {send: 03 02 22, expect: '00 00 ??'}",
              "expect: {probe: YGAIN, equals: 0x22, within: 1 field}",
              "reset", "wait: 2 s", "picture: {equals: 235, tolerance: 4}"]
    Path("s.yaml").write_text("board: mcb100\nsteps:\n" + "".join(f"  - {s}\n" for s in steps))
    camsim("run", "s.yaml")


def test_the_example_reads_and_writes_the_eeprom():
    then_check = '"$@" && camsim ctl wait 2 fields >/dev/null && [ $(camsim ctl get E2RSW) = 0 ]'

    def listing(*options):
        done = camsim("exec", "mcb100", "--strict", "--eeprom", "e.bin", "--virtual-time", "--",
                      "sh", "-c", then_check, "sh", sys.executable, EXAMPLE, *options)
        assert complaints(done) == []
        return " ".join(line[4:] for line in done.stdout.splitlines())

    assert re.match(FACTORY, listing())
    assert listing("--clock", "camsim ctl get time") == listing()
    changed = bytes.fromhex(listing("--write", "03=69", "--write", "3B=05", "--write", "7F=A5"))
    assert changed == Path("e.bin").read_bytes() and changed[0x7F] == 0xA5
    done = camsim("exec", "mcb100", "--eeprom", "e.bin", "--", "camsim", "ctl", "get", "SETUP",
                  "AWB_SPD", "AE_BLC")
    assert done.stdout.split() == ["9", "5", "12"]


def test_the_example_refuses_bad_input():
    assert "name a serial port" in run(sys.executable, EXAMPLE, status=2).stderr
    assert "80=00" in run(sys.executable, EXAMPLE, "p", "--write", "80=00", status=2).stderr
    assert "no-port" in run(sys.executable, EXAMPLE, "no-port", status=1).stderr
