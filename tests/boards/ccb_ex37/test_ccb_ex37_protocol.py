"""The CCB-EX37's commands through pyserial. Codes are the datasheet's, and scales the manual's."""

import random
import signal
import struct
import sys
from functools import reduce
from operator import xor
from pathlib import Path

import pytest
import serial

from support import PATIENCE, SOURCE, camsim, complaints, run, wait_until

ACK, NAK, RESP, PEND, DONE = range(0xF8, 0xFD)
HUE, WHITE_BALANCE, GAIN, SHUTTER, ZOOM, FOCUS, IRIS = 0x0A, 0x08, 0x0E, 0x12, 0xC0, 0xC2, 0xC4
FUNCTIONS = [*range(0x02, 0x14, 2), ZOOM, FOCUS, IRIS, 0xD1, 0xD2, 0xD3]
AUTOMATIC = [WHITE_BALANCE, GAIN, SHUTTER, FOCUS, IRIS]
MODES = {0x05: range(9), 0x09: [0, 1], 0xC3: [0, 1], 0xD0: [0, 1, 2, 3, 5, 6, 7], 0xE0: range(3)}
EXAMPLE = SOURCE / "examples" / "ccb_ex37_tour.py"


def words(*values):
    return struct.pack(f"<{len(values)}H", *values)


class Host:
    def __init__(self, board):
        self.board = board
        wait_until(lambda: board.get("DSR"))
        self.port = serial.Serial("port", 19200, timeout=PATIENCE)

    def send(self, *requests):
        packets = [bytes([command, function, len(data), *data])
                   for command, function, data in requests]
        self.port.write(b"".join(packet + bytes([reduce(xor, packet)]) for packet in packets))

    def answer(self):
        header = self.port.read(3)
        rest = self.port.read(header[2] + 1)
        assert header[1] == 0 and reduce(xor, header + rest) == 0
        return header[0], rest[:-1]

    def ask(self, kind, command, function, data):
        self.send((command, function, data))
        got, data = self.answer()
        assert got == kind, data
        return data

    def read(self, command, function=0):
        return self.ask(RESP, command, function, b"")

    def write(self, command, function, data):
        assert self.ask(ACK, command, function, data) == b"" and self.answer() == (DONE, b"")

    def refusal(self, command, function=0, data=b""):
        return self.ask(NAK, command, function, data)[0]

    def value(self, function):
        return int.from_bytes(self.read(0x81, function), "little")

    def status(self, function):
        return self.read(0x82, function)[0]

    def stop(self):
        self.port.close()
        self.board.process.send_signal(signal.SIGINT)
        self.board.process.wait(PATIENCE)


@pytest.fixture
def connect(serve):
    Path("quick.yaml").write_text("lens.zoom_speed: 8000\nlens.iris_speed: 2000\n")
    return lambda *options: Host(serve("ccb-ex37", "--serial", "port", "--speed", 10, "--set",
                                       "noise=0", "--profile", "quick.yaml", *options))


@pytest.fixture
def host(connect):
    return connect()


def test_every_function_keeps_to_its_hardware_limits(host):
    for function in FUNCTIONS:
        automatic = function in AUTOMATIC
        assert host.read(0x83, function)[0] == (0xC7 if automatic else 0x05)
        low, high = struct.unpack("<HH", host.read(0x84, function))
        step = 0x101 if function == WHITE_BALANCE else 1
        if automatic:
            host.write(0x87, function, [0])
        host.write(0x86, function, words(low))
        assert host.status(function) & 0xF3 == 1 and host.refusal(0x8A, function, [1]) == 0x25
        host.write(0x89, function, [5])
        assert host.value(function) == low + 5 * step and host.status(function) == 0
        host.write(0x86, function, words(high))
        assert host.status(function) & 0xF3 == 2 and host.refusal(0x89, function, [1]) == 0x25
        host.write(0x8A, function, [3])
        assert host.refusal(0x86, function, words((high + 1) % 0x10000)) == 0x25
        assert host.value(function) == high - 3 * step


def test_every_mode_can_be_chosen(host):
    for code, numbers in MODES.items():
        assert int.from_bytes(host.read(0x90, code), "little") == sum(1 << n for n in numbers)
        for number in numbers:
            host.write(0x92, code, [number])
            assert host.read(0x91, code)[0] == number
        for number in {4, max(numbers) + 1, 32, 255} - set(numbers):
            assert host.refusal(0x92, code, [number]) == 0x24


def test_each_mistake_has_its_error_code_and_its_rule(capfd, connect):
    host = connect()
    for packet, code in ("83 06", 0x20), ("83 06 00 84", 0x21):
        host.port.write(bytes.fromhex(packet))
        assert host.answer() == (NAK, bytes([code]))
    assert [host.refusal(command) for command in (0x00, 0xB3, ACK)] == [0x22] * 3
    assert {host.refusal(0x81, 0x05), host.refusal(0x91, ZOOM), host.refusal(0xB1, 1)} == {0x23}
    for request in [(0x86, ZOOM, [0]), (0x87, ZOOM, [0x80]), (0x87, GAIN, [0x10]),
                    (0x88, ZOOM, words(0, 1)), (0x88, GAIN, words(9, 8)), (0xB4, 0, b"123456789"),
                    (0x88, GAIN, words(0, 241)), (0xB4, 0, b"\xE9"), (0xA2, 0, [0]),
                    (0xA3, 0, [0]), (0xA0, 0, [7])]:
        assert host.refusal(*request) == 0x24
    # The table of errors keeps 24h from reads, and gives 25h to 86h, 89h and 8Ah alone.
    assert host.refusal(0x81, ZOOM, [0]) == 0x20
    assert host.refusal(0xA4, 0, words(1024, 0)) == 0x24
    assert host.refusal(0x85, ZOOM) == 0x26
    host.write(0x86, GAIN, words(100))
    host.write(0x87, GAIN, [0xC0])
    assert host.value(GAIN) == 0 and host.status(GAIN) & 0xC0 == 0x80
    host.port.baudrate = 9600
    host.send((0x83, 0x06, b""))
    wait_until(lambda: host.port.in_waiting)
    host.stop()
    log = capfd.readouterr().err
    for rule in ("broken-packet checksum unknown-command unknown-function invalid-data over-limit"
                 " no-register write-in-auto one-shot-ignored baud-rate").split():
        assert f"[ccb-ex37.{rule}]" in log


def test_a_second_write_pends_until_the_lens_has_arrived(capfd, connect):
    host = connect()
    host.send((0x86, ZOOM, words(1023)), (0x86, HUE, words(1)), (0x86, HUE, words(2)),
              (0x81, ZOOM, b""))
    answers = [host.answer() for _ in range(6)]
    assert [kind for kind, _ in answers] == [ACK, PEND, NAK, RESP, DONE, DONE]
    assert int.from_bytes(answers[3][1], "little") < 1023
    assert host.board.get("zoom") == 12 and host.value(HUE) == 1
    assert "[ccb-ex37.before-done]" in capfd.readouterr().err


def test_user_limits_bind_auto_only(connect):
    host = connect("--set", "lux=1")
    host.write(0x88, GAIN, words(30, 60))
    assert host.read(0x85, GAIN) == words(30, 60)
    wait_until(lambda: host.status(GAIN) == 0x88)
    assert host.value(GAIN) == 60
    host.write(0x87, GAIN, [0])
    host.write(0x86, GAIN, words(10))
    assert host.board.get("gain") == pytest.approx(1, abs=0.01) and host.status(GAIN) == 0x04
    host.write(0x87, GAIN, [0x40])
    assert host.value(GAIN) == 240 and host.status(GAIN) == 0x0A

    host.write(0x88, WHITE_BALANCE, [0x30, 0xC0, 0x40, 0xD0])
    assert host.read(0x81, WHITE_BALANCE) == bytes([0x40, 0xC0])


def test_one_shots_adjust_once(host):
    for function in AUTOMATIC:
        host.write(0x87, function, [0])
    for function, light in (WHITE_BALANCE, "kelvin=3200"), (IRIS, "lux=400"), (SHUTTER, "lux=9000"):
        before = host.value(function)
        host.board.ctl("set", light)
        host.board.wait_fields(5)
        assert host.value(function) == before
        host.write(0x87, function, [0x40])
        assert host.status(function) & 0xC0 == 0 and host.value(function) != before
    assert list(host.read(0x81, WHITE_BALANCE)) == pytest.approx([80, 138], abs=6)
    assert host.value(SHUTTER) == pytest.approx(60 * 9000 / 400, rel=0.1)


def test_presets_and_the_id_outlast_the_process(connect):
    host = connect("--eeprom", "camera.bin")
    assert host.read(0xB0) == bytes([8, 6, 6, 0]) and host.read(0xB1) == b"\x37\x10"
    assert host.read(0xB2) == b" " * 8
    for request in [(0xB4, 0, b"GATE 2"), (0x87, FOCUS, [0]), (0xA4, 0, words(300, 900)),
                    (0x86, HUE, words(99)), (0x92, 0xC3, [1]), (0x92, 0x05, [3]), (0xA2, 0, [6]),
                    (0x86, ZOOM, words(200)), (0x86, 0xD1, words(45)), (0x92, 0xE0, [1]),
                    (0xA3, 0, [6])]:
        host.write(*request)
    host.stop()

    def after(command, channel):
        host.write(command, 0, [channel])
        return [host.value(ZOOM), host.read(0x91, 0xC3)[0], host.value(HUE), host.read(0x91, 5)[0]]

    host = connect("--eeprom", "camera.bin")
    assert host.read(0xB2) == b"GATE 2  "
    assert after(0xA0, 6) == [300, 1, 128, 8] and host.value(FOCUS) == 900
    assert after(0xA1, 6) == [200, 1, 99, 3]
    assert host.value(0xD1) == 0 and host.read(0x91, 0xE0) == b"\0"
    assert after(0xA0, 0) == [0, 0, 99, 3]
    assert after(0xA1, 0) == after(0xA1, 5) == [0, 0, 128, 8]


def test_power_on_and_no_handshake_have_their_rules(capfd, connect):
    host = connect()
    host.board.ctl("set", "DTR=0")
    host.send((0x86, HUE, words(1)), (0x86, HUE, words(2)))
    wait_until(lambda: host.board.get("PR_HUE") == 2)
    host.board.ctl("set", "POWER=0")
    host.send((0xB1, 0, b""))
    log = []
    wait_until(lambda: log.append(capfd.readouterr().err) or "not-listening" in "".join(log))
    assert host.port.in_waiting == 0
    assert "[ccb-ex37.write-interval]" in "".join(log)


@pytest.mark.parametrize("seed", range(3))
def test_random_bytes_never_wedge_it(host, seed):
    chance = random.Random(seed)
    commands = [*range(0x81, 0x8B), *range(0x90, 0x93), *range(0xA0, 0xA5), *range(0xB0, 0xB5)]
    host.send(*((chance.choice(commands), chance.choice([*FUNCTIONS, *MODES, 0, 0, 0]),
                 [chance.choice([0, 1, 2, 0x40, 0x80, chance.randrange(256)])
                  for _ in range(chance.choice([0, 1, 1, 2, 4]))]) for _ in range(200)))
    host.port.write(chance.randbytes(800))
    # Like any host, it asks again after a silence until it gets its answer.
    heard = bytearray()

    def has_obeyed():
        host.board.wait_fields(20)
        heard.extend(host.port.read(host.port.in_waiting))
        host.send((0xB4, 0, b"SURVIVED"), (0xB2, 0, b""))
        return bytes.fromhex("FC 00 00 FC") in heard.partition(b"SURVIVED")[2]

    wait_until(has_obeyed)


def test_the_example_finds_the_focus_and_breaks_no_rule():
    done = camsim("exec", "ccb-ex37", "--strict", "--virtual-time", "--set", "scene=bars", "--set",
                  "distance=0.5", "--", sys.executable, EXAMPLE)
    assert complaints(done) == []
    lines = done.stdout.splitlines()
    assert lines[0] == "model 37, version 1.0, ID TOUR" and len(lines) == 4
    assert lines[1].startswith("preset 1: zoom 1023,")
    assert int(lines[1].split()[-1]) == pytest.approx(400 / 0.5, abs=25)
    assert "no-port" in run(sys.executable, EXAMPLE, "no-port", status=1).stderr
