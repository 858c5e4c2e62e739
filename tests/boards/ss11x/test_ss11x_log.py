"""The SS-11X's log has the bytes that left the chip, and no others."""

import pytest

from paused import Paused

READ_31_BYTES = bytes.fromhex("05 01 0F 01 1F")


@pytest.mark.parametrize("reset_after", ["2.9 ms", "8 ms"])  # Before the reply, and during it.
def test_a_reply_that_a_reset_cuts_is_logged_as_far_as_it_got(reset_after):
    with Paused("ss11x", mode="ntsc510") as board:
        board.step("1 ms")
        board.set(**{"fault.drop": 1, "fault.way": "to-host"})  # The cable names each byte too.
        board.serial(READ_31_BYTES, within="1 us")
        board.step(reset_after)
        board.call("reset")
        board.step("50 ms")
        events = board.news()
    [read] = [event for event in events if event["command"] == "register read"]
    on_the_wire = [event["text"].split()[1] for event in events if event["command"] == "fault.drop"]
    assert read["held_by"] == "XRST" and read["reply"].split() == on_the_wire
    assert len(on_the_wire) < 32
