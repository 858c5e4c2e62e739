"""camsim's own hosts are never blamed for one request that follows the last at once."""

from pathlib import Path

import pytest

from paused import Paused
from support import camsim

READ_GAINS = "05 01 0F 23 02"


def test_spi_calls_wait_for_the_camera_and_replay():
    with Paused("ss11x", "--record", "run.yaml", mode="ntsc510", SIFSEL=0) as camera:
        camera.call("reset")
        replies = [camera.call("spi", send=READ_GAINS)["read"] for _ in range(12)]
    assert replies[1:] == ["03 76 34 00 00"] * 11
    assert camera.status == 0, camera.errors
    camsim("run", "run.yaml")


def test_a_raw_spi_call_is_still_blamed():
    with Paused("ss11x", mode="ntsc510", SIFSEL=0) as camera:
        camera.call("spi", send=READ_GAINS)
        camera.call("spi", send=READ_GAINS, raw=True)
        assert camera.broken_rules() == ["cxd4103.prohibited-period"]


@pytest.mark.parametrize("before", [
    [f"{{send: {READ_GAINS}, raw: true}}"], [f"{{send: {READ_GAINS}, at_once: true}}"],
    ["{send: 05 01, hold: true}", "{send: 0F 23 02, raw: true}"]])
def test_a_microcomputer_step_waits_for_the_packet_before_it(before):
    Path("s.yaml").write_text(
        "board: ss11x\nset: {mode: ntsc510, SIFSEL: 0}\nsteps:\n  - wait: 11.5 fields\n"
        + "".join(f"  - microcomputer: {step}\n" for step in before)
        + "  - microcomputer: {send: 05 01 0F 24 01, expect: 02 34}\n")
    camsim("run", "s.yaml")


@pytest.mark.parametrize("board, call, arguments", [
    ("ss11x", "serial", {"send": READ_GAINS, "read": 3}),
    ("mcb100", "serial", {"send": "03 01 00", "read": 3}),
    ("ccb-ex37", "serial", {"send": "83 06 00 85", "read": 5}),
    ("mb86s02", "i2c", {"messages": [{"address": 0x61, "write": "07"},
                                     {"address": 0x61, "read": 1}]})])
def test_the_other_ports_calls(board, call, arguments):
    with Paused(board) as camera:
        replies = [camera.call(call, **arguments)["read"] for _ in range(8)]
        assert camera.broken_rules() == []
    assert all(replies)
