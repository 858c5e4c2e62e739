"""Unmodified serial tools on the SS-11X's pseudo-terminal."""

import os
import random
import select
import signal
import subprocess
import sys
import termios
import time
from pathlib import Path

import pytest
import serial

from support import GAINS, PATIENCE, READ_GAINS, camsim, read_exactly, run, wait_until


@pytest.fixture
def board(serve):
    return serve("ss11x", "--serial", "port")


def open_port(baud=19200, **options):
    return serial.Serial("port", baud, timeout=PATIENCE, **options)


def open_plain():
    return os.open("port", os.O_RDWR | os.O_NOCTTY)


def ask(port, request):
    port.write(bytes.fromhex(request))
    first = port.read(1)
    return (first + port.read(first[0] - 1 if first[0] <= 32 else 0)).hex(" ")


def test_pyserial_and_time_on_the_wire(board):
    with open_port() as port:
        start = time.monotonic()
        assert len(ask(port, "05 01 02 01 1F").split()) == 32
        assert time.monotonic() - start >= 37 * 10 / 19200


def test_socat(board):
    client = subprocess.Popen(["socat", "-", "./port"], stdin=subprocess.PIPE,
                              stdout=subprocess.PIPE)
    os.write(client.stdin.fileno(), READ_GAINS)
    assert read_exactly(client.stdout.fileno(), 3) == GAINS
    client.communicate()


def test_picocom(board):
    client = subprocess.Popen(["picocom", "-q", "-b", "19200", "--no-escape", "port"],
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    os.write(client.stdin.fileno(), READ_GAINS)
    assert read_exactly(client.stdout.fileno(), 3) == GAINS
    client.communicate()


def test_cat_and_a_shell_redirect(board):
    reader = open_plain()
    for _ in range(3):
        run("sh", "-c", r"printf '\5\1\17\43\2' >port")
        assert read_exactly(reader, 3) == GAINS
    os.close(reader)


def test_all_byte_values_pass_both_ways(board):
    fd = open_plain()
    for start in range(0, 256, 16):
        data = bytes(range(start, start + 16))
        os.write(fd, bytes([20, 2, 9, 1]) + data)
        assert read_exactly(fd, 17) == bytes([17]) + data
    os.close(fd)


def test_a_client_is_killed_and_another_connects_100_times(board):
    # Some die with a reply unread or on its way, and some in the middle of a packet.
    for turn in range(100):
        unfinished = READ_GAINS[:2] if turn % 20 == 0 else bytes.fromhex("05 01 02 01 1F")
        victim = ("import os, serial; serial.Serial('port', 19200).write(%r);"
                  "os.kill(os.getpid(), 9)" % unfinished)
        run(sys.executable, "-c", victim, status=-signal.SIGKILL)
        board.get("time")
        fd = open_plain()
        os.write(fd, READ_GAINS)
        assert read_exactly(fd, 3) == GAINS, turn
        os.close(fd)


def test_unread_replies_and_settings_do_not_outlive_a_client(board):
    for _ in range(2):
        with open_port(parity=serial.PARITY_EVEN) as port:
            port.write(READ_GAINS)
            wait_until(lambda: port.in_waiting == 3)
        board.wait_fields(1)
    fd = open_plain()
    assert termios.tcgetattr(fd)[6][termios.VMIN] == 1
    assert not select.select([fd], [], [], 0)[0]
    os.close(fd)


def test_a_dead_clients_exclusive_lock_is_lifted(plain_user):
    run(*plain_user, "camsim", "exec", "ss11x", "--", "python3", "exclusive_client.py")


def test_it_sleeps_between_clients(serve):
    board = serve("ss11x", "--serial", "port", "--speed", 0.02)  # Any machine has time to spare.

    def sleeps():
        status = Path(f"/proc/{board.process.pid}/status").read_text()
        return int(status.split("\nvoluntary_ctxt_switches:")[1].split()[0])

    os.close(open_plain())
    board.wait_fields(1)
    before = sleeps()
    wait_until(lambda: sleeps() > before + 10)


def test_the_clients_baud_rate_counts(board):
    with open_port(9600) as port:
        port.write(READ_GAINS)
        assert port.read(1) != GAINS[:1]
        board.wait_fields(20)
        port.reset_input_buffer()
        port.baudrate = 19200
        assert ask(port, "05 02 0C 0A 00") == "02 00"
        board.wait_fields(1)
        port.baudrate = 9600
        assert ask(port, READ_GAINS.hex()) == GAINS.hex(" ")


def test_the_clients_stop_bits_count(board):
    with open_port(stopbits=2) as port:
        start = time.monotonic()
        ask(port, "20 02 09 01" + " 00" * 28)
        assert time.monotonic() - start >= (32 * 11 + 28 * 10) / 19200


def test_a_burst_is_held_back_and_a_deaf_client_stalls_nothing(serve):
    board = serve("ss11x", "--serial", "port", "--speed", "20")
    fd = open_plain()
    # Each 00 is a packet, and its reply goes unread. Then comes one write that must arrive.
    burst = bytes(65536) + bytes([40] * 40) * 3 + bytes.fromhex("05 02 0F 23 55")
    while burst:
        burst = burst[os.write(fd, burst):]
    wait_until(lambda: board.get("WBUSRR1") == 0x55)
    assert board.get("time") > 65536 * 10 / 19200
    os.close(fd)


def test_a_reply_can_be_read_after_camsim_is_told_to_stop(board):
    with open_port() as port:
        port.write(READ_GAINS)
        wait_until(lambda: port.in_waiting == 3)
        board.process.send_signal(signal.SIGINT)
        wait_until(lambda: not os.path.lexists("port"))
        assert port.read(3) == GAINS


def test_random_bytes(serve):
    board = serve("ss11x", "--serial", "port", "--paused")
    with open_port() as port:
        port.write(random.Random(1).randbytes(2000))
        board.ctl("step", "500 fields")
        board.ctl("resume")
        port.reset_input_buffer()
        assert ask(port, "05 01 17 04 01") == "02 00"


def test_eeprom_setting_is_there_after_a_restart():
    # The command ends at once; camsim finishes the write before it does.
    camsim("exec", "ss11x", "--eeprom", "e.bin", "--set", "WBUSRR1=0x55", "--", "sh", "-c",
           r"printf '\5\7\0\1\2' >$CAMSIM_SERIAL")
    assert Path("e.bin").stat().st_size == 1024
    done = camsim("exec", "ss11x", "--eeprom", "e.bin", "--", "camsim", "ctl", "get", "WBUSRR1")
    assert done.stdout == "85\n"


def test_a_link_that_was_left_is_replaced_though_its_number_is_in_use_again(serve):
    master, terminal = os.openpty()
    os.symlink(os.ttyname(terminal), "port")
    assert "cannot create" in camsim("exec", "ss11x", "--serial", "port", "--", "true",
                                     status=2).stderr
    os.utime("port", (0, 0), follow_symlinks=False)
    serve("ss11x", "--serial", "port")
    assert os.readlink("port") != os.ttyname(terminal)
    os.close(master)
    os.close(terminal)


def test_a_kill_at_any_moment_leaves_a_whole_image(serve):
    chance = random.Random(2)
    for _ in range(15):
        Path("e.bin").unlink(missing_ok=True)
        board = serve("ss11x", "--serial", "port", "--eeprom", "e.bin", "--speed", "20")
        with open_port() as port:
            assert ask(port, "05 07 00 01 02") == "02 01"
        time.sleep(chance.uniform(0, 0.1))
        board.process.kill()
        board.process.wait()
        os.unlink(board.control)
        image = Path("e.bin").read_bytes()
        assert len(image) == 1024
        assert image == b"\xff" * 1024 or (image[0] != 0xFF and b"\x76\x34\x53\x44" in image)


def test_sigrok_decodes_the_trace():
    camsim("exec", "ss11x", "--trace", "uart.vcd", "--pins", "RXD,TXD", "--", "sh", "-c",
           r"printf '\5\1\17\43\2' >$CAMSIM_SERIAL")
    for pin, sent in ("RXD", READ_GAINS), ("TXD", GAINS):
        decoded = run("sigrok-cli", "-I", "vcd:downsample=100", "-i", "uart.vcd", "-P",
                      f"uart:rx={pin}:baudrate=19200", "-B", "uart=rx", text=False)
        assert decoded.stdout == sent
