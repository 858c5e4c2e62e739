"""The switches that bring back corrected results are not assumptions about the hardware."""

import json
from pathlib import Path

import pytest

from support import camsim

# Each board's switches, with the values that give today's results.
SWITCHES = {
    "ccb-ex37": {"serial.ack_after_pend": 0},
    "cxd1261": {"xsg2_ends_trigger": 0, "ccd.xsub_drains_at_start": 1},
    "mb86s02": {"sync_follows_avh": 1, "auto_load_stops": 1, "frames_while_released": 0,
                "true_first_exposure": 1, "whole_windows": 1, "xmm_is_avf": 1},
    "mcb100": {"serial.reply_lag": 0, "awb.adjustment_needs_sw": 0, "serial.stop_at_flag": 1},
    "ss11x": dict.fromkeys(["hold_unscales", "set_up_follows_mode", "black_follows_set_up",
                            "aligns_sav", "drives_ports_in_reset", "has_h_pll"], 1),
}
# Those whose value is a number, with the figures that the page of assumptions gives in words.
NUMBERS = {
    "cxd1261": {"ccd.memory": 1000},
    "mcb100": {"eeprom.disturbance": 60, "specimen.vsub_bloom": 50},
    "ss11x": {"ae.chart_mean": 240, "ae.y_gain": 6, "hue_unit": 512, "wave_former.lag": 120},
}


def constants(board, *options):
    return json.loads(camsim("describe", board, "--json", *options).stdout)["constants"]


def switches(board, *options):
    return {each["name"]: each["default"] for each in constants(board, *options)
            if each["origin"] == "switch"}


@pytest.mark.parametrize("board", SWITCHES)
def test_switches_are_not_among_the_assumptions(board):
    expected = SWITCHES[board] | NUMBERS.get(board, {})
    assumed = camsim("describe", board, "--assumptions").stdout
    assert "assumed" in assumed and [name for name in expected if name in assumed] == []
    assert switches(board) == expected


@pytest.mark.parametrize("board", SWITCHES)
def test_a_profile_sets_each_switch_alone_to_0_or_1(board):
    for name, value in SWITCHES[board].items():
        Path("old.yaml").write_text(f"{name}: {1 - value}\n")
        assert switches(board, "--profile", "old.yaml") == switches(board) | {name: 1 - value}
    Path("old.yaml").write_text(f"{name}: 2\n")
    refusal = camsim("describe", board, "--profile", "old.yaml", status=2).stderr
    assert "out of range: 0 to 1" in refusal
