"""A user's tests, which pytest runs with the camsim package installed."""

import errno

import pytest

from camsim import Board, CamsimError, Client, I2cError, Read, Write

pytestmark = pytest.mark.camsim("mb86s02", set={"scene": "bars"})


@pytest.mark.parametrize("value", [0x10, 0x20])
def test_each_board_is_fresh(camsim_board, value):
    assert camsim_board.i2c(Write(0x61, b"\x2c"), Read(0x61, 2)) == [b"\x00\xff"]
    camsim_board.i2c(Write(0x61, bytes([0x2C, value])))
    assert camsim_board.get("Y_LIM_YL") == value


def test_time_pictures_and_errors(camsim_board):
    start = camsim_board.time
    assert camsim_board.wait(25e-6) - start == pytest.approx(25e-6, abs=1e-12)
    assert camsim_board.get("scene") == "bars"
    assert camsim_board.snap().startswith(b"\x89PNG")
    with Client(camsim_board.environment["CAMSIM_CONTROL"]) as other:
        other.set(MSEL2=True)
    with pytest.raises(I2cError) as refusal:
        camsim_board.i2c(Read(0x61, 1))
    assert refusal.value.errno == errno.ENXIO
    with pytest.raises(CamsimError, match="did you mean 'lux'"):
        camsim_board.set(luxx=1)


def test_events(camsim_board):
    camsim_board.i2c(Write(0x61, b"\x07"), Read(0x61, 1))
    seen = camsim_board.events()
    assert {event["kind"] for event in seen} == {"exchange"} and "T_HWID" in str(seen)
    assert camsim_board.events(after=seen[-1]["number"]) == []
    camsim_board.i2c(Write(0x61, b"\x00\x55"))  # VER is read-only.
    assert "misuse" in [event["kind"] for event in camsim_board.events(seen[-1]["number"])]


@pytest.mark.camsim("ss11x")
def test_serial(camsim_board):
    assert camsim_board.serial(bytes.fromhex("05 01 0F 23 02"), read=3).hex() == "037634"


def test_a_board_that_does_not_start():
    with pytest.raises(CamsimError, match="did you mean 'ss11x'"):
        Board("ss11y")
