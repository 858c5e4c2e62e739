"""Modem lines, fixed names, GPIO, spidev and several boards, with unmodified tools."""

import re
import shlex
import sys
from pathlib import Path

import pytest

from gpio_tools import gpio_tools
from support import PROGRAMS, camsim, run

gpio = gpio_tools()

PRELUDE = """
import os, subprocess
def ctl(*words):
    return subprocess.check_output(["camsim", "ctl", *words], text=True).strip()
"""

HANDSHAKE = PRELUDE + """
import serial
port = serial.Serial(os.environ["CAMSIM_SERIAL"], 19200, timeout=120)
assert port.dsr and port.cts and port.cd and not port.ri
port.dtr = False
assert not port.dsr and not port.cd
port.dtr, port.rts = True, False
assert port.dsr and not port.cts
port.rts = True
ctl("set", "fault.unplugged=1")
assert not (port.dsr or port.cts or port.cd)
ctl("set", "fault.unplugged=0")
assert port.dsr and port.cts
"""

HELD_ANSWER = HANDSHAKE + """
port.rts = False
port.write(bytes.fromhex("B1 00 00 B1"))
ctl("step", "100 ms")
assert port.in_waiting == 0 and ctl("get", "RTS") == "0"
ctl("resume")
port.rts = True
assert port.read(6) == bytes.fromhex("FA 00 02 37 10 DF")
"""

MICROCOMPUTER = PRELUDE + """
import errno, spidev
ctl("step", "2 fields")
ctl("resume")
port = spidev.SpiDev(0, 1)
port.mode, port.max_speed_hz = 3, 200000
def mirrored(data):
    return [int(f"{byte:08b}"[::-1], 2) for byte in data]
port.xfer2(mirrored([0x05, 0x02, 0x0F, 0x23, 0x55]), 0, 40000)
port.lsbfirst = True
assert port.xfer2([0x05, 0x01, 0x0F, 0x23, 0x02], 0, 40000)[:2] == [0x02, 0x55]
assert port.readbytes(3) == [0x03, 0x55, 0x34]
port.mode = 0
try:
    port.writebytes([0])
except OSError as error:
    print(errno.errorcode[error.errno])
"""


def shell(script, *options, **more):
    return camsim("exec", *options, "--", "sh", "-ec", script, **more)


@pytest.fixture(params=["own", "attached"])
def board(request, serve):
    """Turns a board's arguments into those of an exec that starts it, or that joins it."""
    return lambda *words: words if request.param == "own" else ("--attach", serve(*words).control)


def test_pyserial_drives_the_handshake(board):
    camsim("exec", *board("ccb-ex37"), "--", sys.executable, "-c", HELD_ANSWER)


def test_a_board_without_handshake_has_a_looped_cable():
    camsim("exec", "ss11x", "--", sys.executable, "-c", HANDSHAKE)


def test_picocom_lowers_dtr_until_the_next_opening():
    done = shell("picocom -q --lower-dtr --noreset --exit $CAMSIM_SERIAL; camsim ctl get DSR;"
                 ": <$CAMSIM_SERIAL; camsim ctl get DSR", "ccb-ex37", input="")
    assert done.stdout.split() == ["0", "1"]
    tied_low = shell(": <$CAMSIM_SERIAL; camsim ctl get DTR", "ccb-ex37", "--set", "DTR=0")
    assert tied_low.stdout == "0\n"


def test_libserialport():
    run("gcc", PROGRAMS / "serialport_client.c", "-o", "client", "-lserialport")
    for options in [], ["--as", "/dev/ttyUSB0"]:
        done = shell("./client $CAMSIM_SERIAL", "ccb-ex37", *options)
        assert done.stdout == "CTS=0 CTS=1 FA00023710DF"


def test_fixed_names_are_listed_for_a_plain_user(plain_user):
    done = run(*plain_user, "camsim", "exec", "ss11x", "--as", "/dev/ttyUSB77", "--", "sh", "-ec",
               "echo /dev/ttyUSB7? /dev/nul?; test -c /dev/ttyUSB77; realpath -e /dev/ttyUSB77;"
               f"stty -F /dev/ttyUSB77 19200; {gpio.find('P3')};"
               "realpath -e /sys/dev/char/254:20/subsystem")
    assert done.stdout.splitlines() == [
        "/dev/ttyUSB77 /dev/null", "/dev/ttyUSB77", "gpiochip20 3", "/sys/bus/gpio"]


def test_gpioset_chooses_the_shutter_speed(board):
    done = shell(f"{gpio.set('4=1 5=1')}; {gpio.set_by_name('ED2', 1, '--active-low')};"
                 f"{gpio.get('4 5 6')}; camsim ctl step 4 fields >/dev/null;"
                 "camsim ctl get exposure", *board("cxd1261", "--set", "ED0=0"))
    levels, exposure = done.stdout.splitlines()
    assert levels == "1 1 0"
    assert float(exposure) == pytest.approx(1 / 1012, rel=0.003)


def test_gpio_lines_are_named_held_and_protected():
    done = shell(f"{gpio.hold('10=1')} &"
                 f"until {gpio.info()} | grep -q gpioset; do kill -0 $!; done;"
                 f"{gpio.info()}; {gpio.get(10)} || echo refused;"
                 f"kill $!; wait $! || true; {gpio.get(10)};"
                 f"{gpio.set_by_name('VD', 0)} || echo refused", "ss11x")
    assert re.search(r"line +10:\s+" + gpio.held_output.format(name="P10"), done.stdout)
    assert re.search(r"line +15:\s+" + gpio.free_input.format(name="P15"), done.stdout)
    assert done.stdout.splitlines()[-3:] == ["refused", "1", "refused"]
    assert "busy" in done.stderr and "Input/output error" in done.stderr


def test_spidev(board):
    done = camsim("exec", *board("ss11x", "--set", "SIFSEL=0"), "--as", "/dev/spidev0.1", "--",
                  sys.executable, "-c", MICROCOMPUTER)
    assert done.stdout == "EINVAL\n" and "SPI mode 3" in done.stderr


def test_pins_and_packets_are_recorded():
    shell(f"{gpio.set('10=1')}; {sys.executable} -c {shlex.quote(MICROCOMPUTER)}",
          "ss11x", "--set", "SIFSEL=0", "--as", "/dev/spidev0.1", "--record", "run.yaml")
    recorded = Path("run.yaml").read_text()
    assert "P10" in recorded and "05 02 0F 23 55" in recorded
    camsim("run", "run.yaml")


def test_static_program_with_three_boards():
    run("gcc", "-static", PROGRAMS / "static_client.c", "-o", "client")
    done = shell("./client; for pin in ED0 ED1; do camsim ctl --control $CAMSIM_CONTROL_3 get $pin;"
                 "done", "ccb-ex37", "--as", "/dev/ttyUSB0", "--and", "mb86s02 --as /dev/i2c-1",
                 "--and", "cxd1261 --as=/dev/gpiochip0")
    assert done.stdout.splitlines() == ["DSR=1 CTS=0", "B0", "2 ED1 static", "0", "0"]


def test_two_boards_of_a_kind_stay_apart():
    done = shell("test $CAMSIM_I2C_BUS = $CAMSIM_I2C_BUS_1; echo $CAMSIM_CONTROL_2;"
                 "i2cset -y $CAMSIM_I2C_BUS_2 0x60 0x3c 0x55;"
                 "i2cset -y $CAMSIM_I2C_BUS 0x61 0x3c 1;"
                 "i2cget -y $CAMSIM_I2C_BUS_2 0x60 0x3c; i2ctransfer -y $CAMSIM_I2C_BUS_2 r1@0x61",
                 "mb86s02", "--and", "mb86s02 --set 'MSEL2 = 1'", status=1)
    socket, value = done.stdout.split()
    assert value == "0x55" and "No such device or address" in done.stderr
    assert not Path(socket).exists()


def test_a_further_board_gets_the_last_bytes_and_a_say_in_the_status():
    done = shell(r"exec 3<>$CAMSIM_SERIAL_2; stty 1200 <&3; printf '\5\1\17\43\2' >&3", "cxd1261",
                 "--and", "ss11x --strict", status=1)
    assert "baud" in done.stderr


def test_an_attached_board_that_goes_away_gives_errors(serve):
    served = serve("mb86s02")
    done = shell(f"i2cget -y $CAMSIM_I2C_BUS 0x61 7; kill {served.process.pid};"
                 "while test -e $CAMSIM_CONTROL; do sleep 0.01; done;"
                 "i2ctransfer -y $CAMSIM_I2C_BUS r1@0x61", "--attach", served.control, status=1)
    assert done.stdout == "0xb0\n" and "No such device\n" in done.stderr


def test_a_serial_board_works_where_calls_cannot_be_trapped():
    script = (r"test -z $CAMSIM_SPIDEV; exec 3<>$CAMSIM_SERIAL; printf '\5\1\17\43\2' >&3;"
              "head -c3 <&3 | od -An -tx1")
    # A process can have only one listener, so the outer exec takes seccomp from the inner.
    inner = shell(script, "cxd1261", "--", "camsim", "exec", "ss11x")
    assert "cannot be trapped" in inner.stderr
    assert inner.stdout == shell(script, "ss11x", "--no-devices").stdout == " 03 76 34\n"


@pytest.mark.parametrize("options, cause", [
    ("", "BOARD is required"),
    ("ss11x --as ttyUSB0", "under /dev"),
    ("ss11x --as /dev/i2c-1", "no I2C bus"),
    ("mb86s02 --as /dev/ttyUSB0", "no serial port"),
    ("mb86s02 --as /dev/i2c-99999999999", "expected /dev/i2c-N"),
    ("mb86s02 --as /dev/i2c-1 --and 'mb86s02 --as /dev/i2c-1'", "another board has that name"),
    ("mb86s02 --and ss12x", "did not start"),
    ("--attach --set lux=5", "--set belongs to"),
    ("--attach missing.sock", "no board answers"),
    ("ss11x --no-devices --as /dev/ttyS9", "--no-devices"),
])
def test_bad_arguments(options, cause):
    assert cause in shell("true", *shlex.split(options), status=2).stderr
