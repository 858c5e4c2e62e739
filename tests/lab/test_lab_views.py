"""What the Sensor view and the analyser's lanes are given, held to physics and to sigrok."""

import base64
import random
import re
from pathlib import Path

import numpy as np
import pytest

from browser import Lab
from support import run

CCD_BOARDS = ["cxd1261", "ss11x", "mcb100", "ccb-ex37"]


def plane(text, *shape):
    return np.frombuffer(base64.b64decode(text), np.uint8).reshape(shape)


def overview(*arguments):
    """With each charge as a share of a full photodiode."""
    with Lab(*arguments, "--paused", "--set", "noise=0") as lab:
        lab.call("step", time="5 s")
        frame, view = lab.call("lab.capture", detailed=False), lab.call("lab.overview")
    for name, rows, wells in ("photodiodes", 12, 1), ("packets", 12, 2), ("horizontal", 1, 2):
        view[name] = wells * (plane(view[name], -1, rows, 16) / 255) ** 2
    return frame, view


def around_readout(view):
    times = [moment["at"] for moment in view["moments"]]
    start, end = view["readouts"][0]
    return times.index(start - 1), times.index(end)


@pytest.mark.parametrize("board", CCD_BOARDS)
def test_the_charge_goes_from_photodiodes_to_columns_to_the_output(board):
    frame, view = overview(board, "--set", "scene=ramp")
    before, after = around_readout(view)
    gathered = view["photodiodes"][before]
    assert (gathered[:, -2:] > 4 * gathered[:, :2]).all() and gathered.max() > 0.05
    assert view["packets"][before].max() < 0.001
    assert view["photodiodes"][after].max() < 0.01 * gathered.max()
    # Two neighbouring rows make a packet. The view's next row has the filters of that neighbour.
    pairs = np.repeat(gathered[0::2] + gathered[1::2], 2, axis=0)
    assert view["packets"][after + 1] == pytest.approx(pairs, rel=0.08, abs=0.004)

    for row, packets in zip(view["rows"], view["packets"][after + 1]):
        line = frame["firstLines"][0] + row // 2
        arrived = view["horizontal"][line - 1 + 2][0]  # The readout has two moments of its own.
        assert arrived == pytest.approx(packets, rel=0.08, abs=0.01)  # With the smear.


@pytest.mark.parametrize("board", CCD_BOARDS[1:])
def test_red_light_shows_the_mosaic(board):
    frame, view = overview(board, "--set", "scene=bars")
    gathered = view["photodiodes"][around_readout(view)[0]]
    for down, row in enumerate(view["rows"]):
        assert row % 4 == down % 4
        for across in 10, 11:  # In the red bar, which only yellow and magenta let through.
            passes_red = frame["mosaic"][row % 4][view["columns"][across] % 2][0] > 0
            assert (gathered[down, across] > 0.01) == passes_red


def test_crossed_phases_move_the_rows_away_from_the_output():
    _, view = overview("--set", "fault.swap_pins=XV2,XV4")
    _, after = around_readout(view)
    assert view["moments"][after + 60]["travel"] - view["moments"][after + 10]["travel"] == -50


def test_a_stuck_horizontal_clock_shifts_nothing():
    _, view = overview("--set", "fault.hold_pin=H2:0")
    assert not any(moment["shifts"] for moment in view["moments"])
    assert all(moment["shifts"] for moment in overview()[1]["moments"][20:250])


def test_the_rolling_shutter_has_the_exposure_of_its_frame():
    with Lab("mb86s02", "--paused") as lab:
        lab.call("step", time="5 s")
        frame = lab.call("lab.capture")
        values = lab.call("lab.values")["values"]
    lines = values["AI_INTGL"] + 256 * values["AI_INTGH.MSB"]
    assert frame["rowExposure"] == pytest.approx(lines * frame["length"] / frame["lines"], abs=2)
    assert frame["pictureLines"] == 288


def words(lab, frame, lane, start=0, end=None, columns=8000):
    reply = lab.call("lab.traces", pins=["VD"], lanes=[lane], columns=columns,
                     **{"from": start, "to": end or frame["length"]})
    return reply["words"][lane]


def test_the_bus_lane_has_the_pictures_bytes():
    with Lab("mb86s02", "--paused") as lab:
        frame = lab.call("lab.capture")
        line = frame["length"] / frame["lines"]
        start = (frame["firstLines"][0] - 1 + 200) * line
        window = lab.call("lab.traces", pins=["AVH"], columns=999,
                          **{"from": start, "to": start + line})["traces"]["AVH"][1][0]
        values = words(lab, frame, "D0-D7", start, start + line)
        assert any(not word["text"] for word in words(lab, frame, "D0-D7", columns=100))
    clock = line / frame["clocks"]
    on_bus = [next(int(word["text"], 16) for word in values if word["to"] > window + n * clock)
              for n in np.arange(704) + 0.5]
    luma = plane(frame["y"], 288, 352)[200].tolist()
    assert luma in (on_bus[0::2], on_bus[1::2]) and len(set(luma)) > 20


def catch(lab, call, **details):
    lab.call("lab.capture", detailed=False)
    lab.call("lab.await_traffic")
    lab.call("step", time="1 frame")
    assert lab.call(call, **details)["ok"]
    return lab.call("lab.capture", caught=True)


def by_sigrok(lab, frame, pins, decoder, annotations):
    text = lab.call("lab.export", format="vcd", pins=pins, **{"from": 0, "to": frame["length"]})
    Path("view.vcd").write_text(text["text"])
    done = run("sigrok-cli", "-I", "vcd:downsample=100", "-i", "view.vcd", "-P", decoder,
               "-A", annotations)
    return [line.split(": ", 1)[1] for line in done.stdout.splitlines()]


def test_i2c_is_decoded_as_sigrok_decodes_it():
    dice = random.Random(1)
    with Lab("mb86s02", "--paused") as lab:
        for _ in range(8):
            address = dice.choice([0x61, 0x61, 0x61, 0x23])
            data = bytes([0x20 + dice.randrange(8)]) + dice.randbytes(dice.randrange(3))
            frame = catch(lab, "i2c", messages=[{"address": address, "write": data.hex()},
                                                {"address": address, "read": dice.randint(1, 4)}])
            theirs = by_sigrok(lab, frame, ["SCL", "SDA"], "i2c:scl=SCL:sda=SDA", "i2c=addr-data")
            expected = [re.sub(r"Address (\w+): (..)", r"\2 \1", re.sub(r"Data \w+: ", "", word))
                        .replace("Start repeat", "Start").replace("St", "st")
                        for word in theirs if word not in ("Read", "Write")]
            assert [word["text"] for word in words(lab, frame, "I2C")] == expected
            assert len(expected) >= 4


@pytest.mark.parametrize("board, baud", [("ss11x", 19200), ("mcb100", 9600)])
def test_serial_bytes_are_decoded_as_sigrok_decodes_them(board, baud):
    dice = random.Random(2)
    with Lab(board, "--paused") as lab:
        for _ in range(4):
            sent = dice.randbytes(dice.randint(1, 12))
            frame = catch(lab, "serial", send=sent.hex())
            assert [word["text"] for word in words(lab, frame, "RXD bytes")] \
                == sent.hex(" ").upper().split()
            assert [word["text"] for word in words(lab, frame, "TXD bytes")] \
                == by_sigrok(lab, frame, ["SO"], f"uart:rx=SO:baudrate={baud}", "uart=rx-data")


def test_a_byte_at_the_wrong_rate_lacks_its_stop_bit():
    with Lab("ss11x", "--paused") as lab:
        frame = catch(lab, "serial", send="00", baud=9600)
        assert [word["text"] for word in words(lab, frame, "RXD bytes")] == ["00 no stop bit"]


def test_traffic_before_the_first_whole_frame_does_not_spring_the_trap():
    with Lab("mb86s02", "--paused") as lab:
        lab.call("step", time="0.5 frames")
        lab.call("lab.await_traffic")
        for byte, caught in ("07", False), ("08", True):
            lab.call("i2c", messages=[{"address": 0x61, "write": byte}])
            lab.call("step", time="3 frames")
            assert lab.call("lab.values")["caught"] == caught
        frame = lab.call("lab.capture", caught=True)
        assert "08" in [word["text"] for word in words(lab, frame, "I2C")]
