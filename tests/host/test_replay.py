"""Live runs with faults, recorded and replayed; and time under a client's control."""

import json
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

from support import CAMSIM, camsim, read_vcd, wait_until

SERIAL_HOST = """
import os, serial, subprocess
port = serial.Serial(os.environ["CAMSIM_SERIAL"], 19200, timeout=0)
for n in range(25):
    port.write(bytes([5, 2, 2, 0x25, 8 * n]))
    subprocess.run(["camsim", "ctl", "wait", "4 fields"], check=True)
    port.read(2)
    if n % 3 == 2:  # A packet that a fault has spoilt is given up after 15 fields.
        subprocess.run(["camsim", "ctl", "wait", "16 fields"], check=True)
    if n == 12:
        subprocess.run(["camsim", "ctl", "set", "lux=40", "scene=my photo.png"], check=True)
"""
I2C_HOST = """
for n in 1 2 3 4 5 6 7 8 9; do
  i2cset -y $CAMSIM_I2C_BUS 0x61 0x07 $n
  i2ctransfer -y $CAMSIM_I2C_BUS w1@0x61 0x07 r2 w1@0x61 0x03 r1 &
  i2cget -y $CAMSIM_I2C_BUS 0x61 0x07
  if [ $n = 4 ]; then camsim ctl reset; fi
done; wait
"""


def record_serial():
    Image.radial_gradient("L").save("my photo.png")
    camsim("exec", "ss11x", "--set", "mode=ntsc510", "--seed", 7, "--eeprom", "camera.bin",
           "--set", "fault.corrupt=0.03", "--set", "fault.drop=0.03", "--set", "fault.delay=0.05",
           "--at", "30fields:fault.duplicate=0.05", "--record", "kept/run.yaml", "--",
           sys.executable, "-c", SERIAL_HOST)


def record_i2c():
    camsim("exec", "mb86s02", "--set", "scene=moving", "--set", "fault.address_nack=0.2",
           "--set", "fault.data_nack=0.2", "--set", "fault.stretch=0.2",
           "--set", "fault.corrupt=0.1", "--record", "kept/run.yaml", "--", "sh", "-c", I2C_HOST)


@pytest.fixture
def kept():
    Path("kept").mkdir()
    return Path("kept/run.yaml")


@pytest.mark.parametrize("record", [record_serial, record_i2c])
def test_a_run_with_faults_replays_twenty_times_on_a_loaded_machine(record, kept):
    record()
    text = kept.read_text()
    assert text.count("expect:") >= 5 and "fingerprint" in text and "'none'" not in text
    for n in range(19):
        shutil.copy(kept, f"kept/{n}.yaml")
    assert "20 passed" in camsim("run", "kept", "-j", 20).stdout


@pytest.mark.parametrize("old, new, complaint", [
    ("seed: 1", "seed: 2", "wrong"),
    ("wait: ", "wait: 1", "pins|wrong"),
    ('scene: "moving"', 'scene: "moving", noise: 0', "picture|wrong")])
def test_a_replay_notices_a_difference(kept, old, new, complaint):
    record_i2c()
    kept.write_text(kept.read_text().replace(old, new, 1))
    output = camsim("run", kept, status=1).stdout
    assert any(word in output for word in complaint.split("|"))


def test_the_replay_has_the_live_runs_waveform(kept):
    camsim("exec", "mb86s02", "--set", "fault.stretch=0.5", "--trace", "live.vcd",
           "--pins", "SCL,SDA", "--record", kept, "--", "sh", "-c", I2C_HOST)
    head, steps = kept.read_text().split("steps:\n")
    during = ["    " + line for line in steps.splitlines()[:-1]]
    kept.write_text(head + "steps:\n  - waveform:\n      golden: replay.vcd\n"
                    "      pins: [SCL, SDA]\n      during:\n" + "\n".join(during) + "\n")
    camsim("run", kept, "--update")
    live = read_vcd("live.vcd")
    assert read_vcd("kept/replay.vcd") == live and len(live["SCL"]) > 500


def test_ctrl_c_ends_a_recording_properly(kept, serve):
    board = serve("cxd1261", "--record", kept)
    board.ctl("set", "ED0=0")
    board.process.terminate()
    assert board.process.wait() == 0
    camsim("run", kept)


def test_a_recording_must_be_a_scenario():
    assert ".yaml" in camsim("exec", "ss11x", "--record", "x.vcd", "--", "true", status=2).stderr


def test_pause_step_and_resume(serve):
    board = serve("cxd1261")
    board.ctl("pause")
    time, field = board.get("time"), board.get("field")
    board.ctl("step", "3", "fields")
    assert board.get("time") - time == pytest.approx(3 * 1001 / 60000, abs=1e-7)
    assert board.get("field") == field + 3
    board.ctl("snap", "paused.png")
    assert Image.open("paused.png").width > 600
    board.ctl("speed", "max")
    board.ctl("resume")
    wait_until(lambda: board.get("field") > field + 100)


def test_a_paused_board_gives_the_same_times_in_every_run(serve):
    def conversation(board, calls):
        with socket.socket(socket.AF_UNIX) as link:
            link.connect(serve(board, "--paused").control)
            link.sendall("".join(json.dumps(call) + "\n" for call in calls).encode())
            replies = link.makefile()
            return [json.loads(replies.readline()) for _ in calls]

    time = {"call": "get", "name": "time"}
    calls = [time, {"call": "i2c", "messages": [{"address": 0x61, "write": "07"},
                                                {"address": 0x61, "read": 1}]}, time,
             {"call": "i2c", "messages": [{"address": 0x10, "read": 1}]}, {"call": "serial"}]
    before, read, after, refused, missing = first = conversation("mb86s02", calls)
    assert first == conversation("mb86s02", calls)
    assert read["read"] == ["B0"] and (refused["status"], refused["errno"]) == ("address-nack", 6)
    assert 36e-5 < after["value"] - before["value"] < 45e-5  # Four bytes at 100 kHz.
    assert missing["error"] == "this board has no serial port"

    reply, = conversation("ss11x", [{"call": "serial", "send": "05 01 0F 23 02", "read": 3}])
    assert reply["read"] == "03 76 34"


def test_a_pace_that_cannot_be_held_is_reported():
    command = [CAMSIM, "serve", "ss11x", "--speed", "1000", "--set", "scene=moving"]
    with open("log", "w") as log, subprocess.Popen(command, stderr=log) as board:
        try:
            wait_until(lambda: "cannot hold the pace" in Path("log").read_text())
        finally:
            board.terminate()


def test_a_short_wait_ends_on_time_behind_a_long_one(serve):
    board = serve("cxd1261", "--paused", "--set", "scene=black")
    with socket.socket(socket.AF_UNIX) as long, socket.socket(socket.AF_UNIX) as short:
        for link in (long, short):
            link.connect(board.control)
        long.sendall(b'{"call": "wait", "time": "700 hours"}\n')
        wait_until(lambda: board.get("time") > 0)
        # In one packet, so that the board does not run between the two.
        short.sendall(b'{"call": "get", "name": "time"}\n{"call": "wait", "time": "1 us"}\n')
        with short.makefile() as replies:
            before, after = (json.loads(replies.readline()) for _ in range(2))
    assert after["time"] - before["value"] == pytest.approx(1e-6, rel=0.01)


def test_pause_ends_a_step_whose_client_has_gone(serve):
    board = serve("cxd1261", "--paused")
    with socket.socket(socket.AF_UNIX) as link:
        link.connect(board.control)
        link.sendall(b'{"call": "step", "time": "700 hours"}\n')
        wait_until(lambda: board.get("time") > 0)
    board.ctl("pause")
    assert board.get("time") == board.get("time")


@pytest.mark.parametrize("words, level", [(["mode=pal760", "P12=0"], 0),
                                          (["P12=0", "mode=pal760"], 1)])
def test_the_last_value_that_ctl_is_given_wins(serve, words, level):
    board = serve("ss11x", "--paused")  # That mode is MODESEL 9, whose lowest bit is P12.
    board.ctl("set", *words)
    assert board.get("P12") == level
