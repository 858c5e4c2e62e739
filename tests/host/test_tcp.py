"""The serial port over TCP, against pyserial and the numbers of RFC 854 and RFC 2217."""

import json
import random
import socket
import sys
from urllib.parse import urlsplit

import pytest
import serial

from support import GAINS, PATIENCE, READ_GAINS, camsim, read_exactly, wait_until

READ_VERSION, VERSION = bytes.fromhex("B1 00 00 B1"), bytes.fromhex("FA 00 02 37 10 DF")
OFFERS = 12  # Bytes with which the server opens.


def call(board, **request):
    with socket.socket(socket.AF_UNIX) as link:
        link.connect(board.control)
        link.sendall(json.dumps(request).encode() + b"\n")
        return json.loads(link.makefile().readline())


def url_of(board, variable):
    return call(board, call="info")["environment"][variable]


def connect(url):
    return socket.create_connection((urlsplit(url).hostname, urlsplit(url).port), PATIENCE)


def open_rfc2217(board, **settings):
    return serial.serial_for_url(f"{url_of(board, 'CAMSIM_RFC2217')}?timeout={PATIENCE}",
                                 timeout=PATIENCE, **settings)


def command(*values):
    return b"\xff\xfa\x2c" + bytes(values).replace(b"\xff", b"\xff\xff") + b"\xff\xf0"


def finish(link):
    link.shutdown(socket.SHUT_WR)
    return link.makefile("rb").read()


def test_pyserial_finds_the_raw_port_under_exec():
    program = ("import os, serial; url = os.environ['CAMSIM_TCP'];"
               "port = serial.serial_for_url(url);"
               f"port.write({READ_GAINS}); print(url, port.read(3).hex())")
    url, reply = camsim("exec", "ss11x", "--tcp", 0, "--", sys.executable, "-c",
                        program).stdout.split()
    assert url.startswith("socket://127.0.0.1:") and bytes.fromhex(reply) == GAINS


def test_a_second_client_waits_for_the_first(serve):
    url = url_of(serve("ss11x", "--tcp", "127.0.0.1:0"), "CAMSIM_TCP")
    with connect(url) as first, connect(url) as second:
        second.sendall(bytes.fromhex("05 01 0F 23 01"))
        first.sendall(READ_GAINS)
        assert finish(first) == GAINS
        assert finish(second) == bytes.fromhex("02 76")


def test_the_baud_rate_and_byte_ff_pass(serve):
    board = serve("ss11x", "--rfc2217", 0)
    with open_rfc2217(board, baudrate=19200) as port:
        assert port.cts and port.dsr
        port.write(bytes.fromhex("05 02 0F 23 FF"))
        assert port.read(2) == b"\x02\xff"
        port.baudrate = 2400
        port.write(bytes.fromhex("05 02 0F 23 55"))
        port.dtr = False  # Its answer comes after those bytes have crossed the wire.
        call(board, call="wait", time="5 fields")
        assert board.get("WBUSRR1") == 0xFF
        with pytest.raises(ValueError, match="stopsize"):
            port.stopbits = serial.STOPBITS_ONE_POINT_FIVE


def test_modem_lines_pass_both_ways(serve):
    board = serve("ccb-ex37", "--rfc2217", 0)
    with open_rfc2217(board, baudrate=19200) as port:
        assert port.cts and port.dsr
        port.rts = False
        assert board.get("RTS") == 0 and not port.cts and port.dsr
        port.write(READ_VERSION)
        call(board, call="wait", time="100 ms")
        assert port.in_waiting == 0
        port.rts = True
        assert port.read(len(VERSION)) == VERSION
        board.ctl("set", "POWER=0")
        wait_until(lambda: not port.dsr)
        port.dtr = False
        assert board.get("DTR") == 0
    wait_until(lambda: board.get("DTR") == 1)


@pytest.mark.parametrize("request_, answer", [
    (b"\xff\xfd\x01\xff\xfb\x18", b"\xff\xfc\x01\xff\xfe\x18"),  # Unknown options are refused,
    (b"\xff\xfd\x00\xff\xfb\x00\xff\xfe\x01", b""),  # and agreement gets no answer.
    (command(1, 0, 0, 0, 0), command(101, 0, 0, 0x4B, 0)),
    (command(1, 0, 0, 0x25, 0xFF), command(101, 0, 0, 0x25, 0xFF)),
    (command(1, 255, 255, 255, 255), command(101, 0, 0, 0x4B, 0)),
    (command(2, 7) + command(4, 2), command(102, 7) + command(104, 2)),
    (command(2, 9) + command(3, 5) + command(3, 0), command(102, 8) + command(103, 5) * 2),
    (command(5, 3) + command(5, 0) + command(5, 13), command(105, 3) * 2 + command(105, 16)),
    (command(5, 17) + command(5, 18) + command(5, 20), command(105, 1) + command(105, 14)),
    (command(5, 4) + command(12, 3) + command(12, 4), command(105, 6) + command(112, 3)),
    (command(8) + command(0) + command(9), command(100, *b"camsim ss11x")),
])
def test_telnet_in_pieces(serve, request_, answer):
    with connect(url_of(serve("ss11x", "--rfc2217", 0), "CAMSIM_RFC2217")) as link:
        link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        for byte in request_:
            link.sendall(bytes([byte]))
        # The first command also brings a report that CD, DSR and CTS are on.
        lines = command(107, 0xB0) if request_.startswith(b"\xff\xfa") else b""
        assert finish(link)[OFFERS:] == lines + answer


def test_random_bytes_leave_the_port_working(serve):
    board = serve("ccb-ex37", "--rfc2217", 0, "--speed", "max")
    url = url_of(board, "CAMSIM_RFC2217")
    for seed in range(8):
        dice = random.Random(seed)
        pieces = [b"\xff", b"\xff\xfa\x2c", b"\xff\xf0", b"\xff\xfb", b"\xff\xfd", b"\x2c"]
        with connect(url) as link:
            link.sendall(b"".join(dice.choice([
                dice.choice(pieces), dice.randbytes(2),
                command(dice.randrange(14), *dice.choices(range(21), k=dice.randrange(5)))])
                for _ in range(200)))
            finish(link)
    with connect(url) as link:
        link.sendall(READ_VERSION)
        assert finish(link)[OFFERS:] == VERSION


def test_a_client_that_takes_nothing_does_not_stall_the_board(serve):
    board = serve("ss11x", "--rfc2217", 0)
    with connect(url_of(board, "CAMSIM_RFC2217")) as link:
        read_exactly(link.fileno(), OFFERS)
        # The answers are more than the server keeps; the last bytes write a register.
        link.sendall(command(8) + command(0) * 10_000 + bytes.fromhex("05 02 0F 23 55"))
        wait_until(lambda: board.get("WBUSRR1") == 0x55)
        link.sendall(command(9))
        assert 60_000 < len(finish(link)) < 70_000


def test_bad_addresses():
    def error(board, address):
        return camsim("exec", board, "--tcp", address, "--", "true", status=2).stderr

    assert "has no serial port" in error("mb86s02", 0)
    assert "--tcp: port:" in error("ss11x", 65536)
    assert "give a host" in error("ss11x", ":0")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "already in use" in error("ss11x", taken.getsockname()[1])
