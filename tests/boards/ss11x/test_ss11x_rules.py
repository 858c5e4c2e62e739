"""The side conditions of the SS-11X's notes: each is reported when broken, and only then."""

import re
from pathlib import Path

import pytest

from footage import settings
from support import camsim

LINE_NS = 286e9 / 4.5e6
VD_NS = 12 * 262.5 * LINE_NS
PACKET_NS = 150_000


def broken(*options, fields=42, **values):
    log = camsim("trace", "ss11x", *settings(**{"mode": "ntsc510", **values}), *options,
                 "--pins", "VD", "--for", f"{fields}fields", "-o", "t.vcd").stderr
    return set(re.findall(r"\[cxd4103\.([\w-]+)\]", log))


def stimulus(changes):
    """Takes (nanoseconds, pin, level)."""
    pins = sorted({pin for _, pin, _ in changes})
    Path("in.vcd").write_text(
        "$timescale 1ns $end " + "".join(f"$var wire 1 {pin} {pin} $end " for pin in pins)
        + "$enddefinitions $end\n#0\n" + "".join(f"1{pin}\n" for pin in pins)
        + "".join(f"#{round(at)}\n{level}{pin}\n" for at, pin, level in sorted(changes)))
    return "--stimulus", "in.vcd"


def packet(start, request="05 01 0F 23 02"):
    changes = [(start, "XCS", 0), (start + PACKET_NS, "XCS", 1)]
    for place, byte in enumerate(bytes.fromhex(request)):
        for bit in range(8):
            at = start + 3000 * (1 + 9 * place + bit)
            changes += [(at, "SCK", 0), (at, "SI", byte >> bit & 1), (at + 1500, "SCK", 1)]
    return changes


# Table 10.4-2: 500 us, and two lines more if VD falls in that time.
@pytest.mark.parametrize("before_vd, extra_lines, refused", [
    (200_000, 1.5, True), (200_000, 2.5, False), (2_000_000, 0.5, False), (2_000_000, -0.5, True)])
def test_vd_lengthens_the_rest_after_a_packet(before_vd, extra_lines, refused):
    end = VD_NS - before_vd
    changes = packet(end - PACKET_NS) + packet(end + 500_000 + extra_lines * LINE_NS)
    assert broken(*stimulus(changes), fields=13, SIFSEL=0) == (
        {"prohibited-period"} if refused else set())


def test_sck_is_high_before_xcs_falls():  # 10.4.2
    start = VD_NS + 1e6
    changes = [(start - 1000, "SCK", 0), *packet(start)]
    assert broken(*stimulus(changes), fields=13, SIFSEL=0) == {"sck-idle"}


@pytest.mark.parametrize("width, rules", [(499, {"reset-width"}), (500, set())])
def test_a_reset_lasts_500_ns(width, rules):  # 3.7.2
    assert broken(*stimulus([(1e6, "XRST", 0), (1e6 + width, "XRST", 1)]), fields=1) == rules


# Each row: settings that are just allowed, and the change that is not.
@pytest.mark.parametrize("allowed, change", [
    ({"ASPRSTA": 0xD0}, {"ASPRSTA": 0xD1}),  # Table 9.9-2
    ({"CSPREND": 0xA0}, {"CSPREND": 0x9F}),  # Table 9.9-7
    ({"AGCMAXL": 0x28, "AGCMAXH": 0}, {"AGCMAXL": 0x27}),  # Table 9.6-5
    ({"P7": 1, "AGCMAXH": 0x28, "AGCMAXL": 0}, {"AGCMAXH": 0x27}),  # Table 9.6-6
    ({"CROFFCTLON": 1, "CRONPOINT": 0x7F, "CROFFPOINT": 0x80}, {"CRONPOINT": 0x80}),  # 10.3.2
    ({"UWBYREFL": 0x10, "UWBYREFH": 0x11}, {"UWBYREFH": 0x10}),  # Table 9.7-30
    ({"AWBSEPOF": 1, "UWBYREFH": 0x90, "INTSLICE": 0x8F}, {"INTSLICE": 0x90}),
    ({"AWBSEPOF": 1, "UWBYREFL": 0x10, "INTSLICE": 0x11}, {"INTSLICE": 0x10}),
], ids=",".join)
def test_limits_keep_their_order(allowed, change):
    assert broken(**allowed) == set()
    assert broken(**{**allowed, **change}) == {"crossed-limits"}


def test_limits_may_cross_while_the_host_moves_them():
    assert broken("--at", "20fields:ASPREND=0xF0", ASPRSTA=0xE0) == set()


def test_digital_video_needs_a_mode_with_one_crystal():  # 3.4.2
    assert broken(DIFON=1) == set()
    assert broken(DIFON=1, P13=1) == {"digital-mode"}


@pytest.mark.parametrize("write, allowed", [
    ("10 08 0C", True), ("10 08 0E", True),  # Table 9.5-1: OPDDISP 6 and 7 show no window.
    ("01 08 36", True), ("01 08 07", False), ("01 08 38", False),  # Table 10.2-1
    ("0B 04 06", True), ("0B 04 07", False),  # Table 8.4-8
])
def test_values_that_the_notes_forbid(write, allowed):
    changes = packet(VD_NS + 1e6, f"05 02 {write}")
    assert broken(*stimulus(changes), fields=14, SIFSEL=0, SSELOFF=1) == (
        set() if allowed else {"out-of-range"})
