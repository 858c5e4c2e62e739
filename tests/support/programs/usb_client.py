"""Runs under `camsim exec ss11x --usb 1a86:7523:A7`. Usage: usb_client.py CHECK"""

import errno
import os
import select
import sys
import termios
from pathlib import Path

from serial.tools.list_ports import comports

from checks import GAINS, READ_GAINS, ctl, error_of, open_port

NODE = "/dev/ttyUSB0"
BY_ID = "/dev/serial/by-id/usb-camsim_ss11x_A7-if00-port0"


def ours():
    return [port for port in comports() if port.serial_number == "A7"]


def pyserial():
    assert [(port.device, port.vid, port.pid, port.product) for port in ours()] == [
        (NODE, 0x1A86, 0x7523, "ss11x")]
    assert os.environ["CAMSIM_SERIAL"] == os.path.realpath(BY_ID) == NODE


def qt():
    from PyQt5.QtCore import QCoreApplication, QIODevice
    from PyQt5.QtSerialPort import QSerialPort, QSerialPortInfo
    application = QCoreApplication([])
    found, = [info for info in QSerialPortInfo.availablePorts() if info.serialNumber() == "A7"]
    assert (found.systemLocation(), found.vendorIdentifier(), found.productIdentifier()) == (
        NODE, 0x1A86, 0x7523)
    port = QSerialPort(found, application)
    port.setBaudRate(19200)
    assert port.open(QIODevice.ReadWrite)
    port.write(READ_GAINS)
    while port.bytesAvailable() < 3:
        assert port.waitForReadyRead(120_000)
    assert port.read(3) == GAINS


def libudev():
    import pyudev
    found, = pyudev.Context().list_devices(subsystem="tty", ID_SERIAL_SHORT="A7")
    assert found.device_node == NODE and found.properties["DEVLINKS"] == BY_ID
    assert found.find_parent("usb", "usb_device").attributes.get("idVendor") == b"1a86"


def unplug():
    """Linux hangs the terminal up: reads end, and the rest fails."""
    port = open_port()
    ctl("set", "fault.usb_unplugged=1")
    assert ours() == [] and not os.path.lexists(NODE) and not os.path.lexists(BY_ID)
    assert error_of(os.open, NODE, os.O_RDWR) == errno.ENOENT
    poller = select.poll()
    poller.register(port)
    assert poller.poll(0)[0][1] & select.POLLHUP
    for _ in "unplugged", "plugged in again":
        assert os.read(port.fd, 1) == b""
        assert error_of(os.write, port.fd, b"0") == errno.EIO
        assert error_of(termios.tcgetattr, port) == error_of(lambda: port.cts) == errno.EIO
        ctl("set", "fault.usb_unplugged=0")
    pyserial()
    exchange(open_port())


def exchange(port):
    port.write(READ_GAINS)
    assert port.read(3) == GAINS


def reconnect():
    def holdings():
        return os.listdir("/proc/self/fd"), Path("/proc/self/mounts").read_text().count("\n")

    def cycle(times):
        for _ in range(times):
            with open_port() as port:
                exchange(port)
                ctl("set", "fault.usb_unplugged=1")
                assert error_of(os.write, port.fd, b"0") == errno.EIO
            ctl("set", "fault.usb_unplugged=0")
        print(os.getppid(), flush=True)
        input()  # The test looks at camsim meanwhile.
        return holdings()

    assert cycle(10) == cycle(100)


globals()[sys.argv[1]]()
