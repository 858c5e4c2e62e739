"""Notes 8.1: a drive ability of 7 puts a pixel clock into high impedance."""

import re
from pathlib import Path

import pytest

from support import camsim


@pytest.mark.parametrize("drive, pin", [
    ("DRBH1", "H1"), ("DRBH2", "H2"), ("DRBRG", "RG"), ("DRBSHP", "XSHP"), ("DRBSHD", "XSHD"),
    ("DRBRS", "XRS")])
def test_a_released_clock_is_traced_as_z(drive, pin):
    camsim("trace", "ss11x", "--at", f"500010us:{drive}=7", "--at", f"500020us:{drive}=6", "--from",
           "500ms", "--for", "30us", "--pins", "all", "--tristate", "-o", "z.vcd")
    text = Path("z.vcd").read_text()
    code = re.search(rf"wire 1 (\S) {pin} ", text)[1]
    moments = [moment.split() for moment in text.split("\n#")[1:]]
    assert [(words[0], word) for words in moments for word in words if word[0] == "z"] == [
        ("10000", f"z{code}")]
    ticks = [int(words[0]) for words in moments if code in [word[1:] for word in words[1:]]]
    assert ticks[ticks.index(10_000) + 1] == 20_000
