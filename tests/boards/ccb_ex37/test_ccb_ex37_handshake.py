"""The CCB-EX37's handshake procedures under --strict, PEND, and the log against the wire."""

import json
from functools import reduce
from operator import xor
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from paused import Paused
from support import camsim, edges, read_vcd

T1, T2, T3 = 0.2, 10, 10.2
ACK, PEND, DONE = (bytes([code, 0, 0, code]) for code in (0xF8, 0xFB, 0xFC))
HUE, ZOOM = 0x0A, 0xC0
VERSION = "FA 00 02 37 10 DF"


def packet(command, function=0, data=b""):
    body = bytes([command, function, len(data), *data])
    return body + bytes([reduce(xor, body)])


def write(function, value):
    return packet(0x86, function, value.to_bytes(2, "little"))


class Camera(Paused):
    def __init__(self, *options, **settings):
        super().__init__("ccb-ex37", *options, **settings)

    def answer(self, seconds, request=b"", length=4):
        return self.serial(request, length, f"{seconds} s")


def test_the_handshake_procedure():
    with Camera() as camera:
        for own, answering in ("DTR", "DSR"), ("RTS", "CTS"):
            for level in 0, 1:
                camera.set(**{own: level})
                assert camera.get(answering) == level
        assert camera.answer(T1, packet(0x81, HUE), 6) == packet(0xFA, 0, [128, 0])
        for request in write(HUE, 9), write(ZOOM, 300), packet(0x89, HUE, [1]):
            assert camera.answer(T1, request) == ACK and camera.answer(T2) == DONE

        # With no answer within T1, the controller sends its request again.
        camera.set(**{"fault.unplugged": 1})
        assert camera.answer(T1, packet(0x81, HUE), 6) == b""
        camera.set(**{"fault.unplugged": 0})
        assert camera.answer(T1, packet(0x81, HUE), 6) == packet(0xFA, 0, [10, 0])
    assert camera.status == 0, camera.errors


@pytest.mark.parametrize("dtr", [0, 1])
def test_the_no_handshake_procedure(dtr):
    with Camera(DTR=dtr) as camera:
        camera.serial(write(HUE, 1))
        camera.step(f"{T3} s")
        camera.serial(write(HUE, 2))
        camera.step(f"{T1} s")
        assert camera.get("PR_HUE") == 2
    assert camera.status == 0, camera.errors


def test_pend_is_the_writes_acknowledgement():
    with Camera("--summary", "used.json") as camera:
        assert camera.answer(T1, write(ZOOM, 200)) == ACK
        assert camera.answer(T1, write(HUE, 256), 5) == packet(0xF9, 0, [0x25])
        assert camera.answer(T1, write(HUE, 7)) == PEND
        assert camera.answer(2, length=99) == DONE + DONE and camera.get("PR_HUE") == 7
    assert json.loads(Path("used.json").read_text())["commands"]["WRQ_PARA"] == 2


def test_another_pend_extends_t2():
    Path("slow.yaml").write_text("lens.zoom_speed: 128")  # 8 s from end to end.
    with Camera("--profile", "slow.yaml") as camera:
        assert camera.answer(T1, write(ZOOM, 1023)) == ACK
        assert camera.answer(T1, write(ZOOM, 0)) == PEND
        pended = camera.get("time")
        assert camera.answer(T2) == DONE  # The first write's.
        assert camera.answer(T2) == PEND and camera.get("time") < pended + T2
        assert camera.answer(T2) == DONE and camera.get("zoom") == 1


def logged_replies(events):
    return bytes.fromhex(" ".join(event.get("reply", "") for event in events))


def test_with_dtr_low_the_log_has_no_reply():
    with Camera(DTR=0) as camera:
        assert camera.answer(T1, packet(0x81, HUE) + write(HUE, 5)) == b""
        read, written, done = events = camera.news()
    assert logged_replies(events) == b"" and read["fields"] == {}
    assert written["fields"]["PR_HUE"]["value"] == 5 and done["command"] == "DONE"
    assert all(event["held_by"] == "DTR" and "DTR is low" in event["text"] for event in events)


def test_with_rts_low_the_log_has_the_reply_when_it_leaves():
    with Camera("--summary", "used.json", RTS=0) as camera:
        assert camera.answer(T1, packet(0x81, HUE)) == b""
        [request] = camera.news()
        assert [request[key] for key in ("bytes", "reply", "held_by")] == ["81 0A 00 8B", "", "RTS"]
        released = camera.get("time")
        camera.set(RTS=1)
        heard = camera.answer(T1, length=6)
        [reply] = camera.news()
    assert (reply["bytes"], logged_replies([reply]), reply["held_by"]) == ("", heard, "RTS")
    assert reply["time"] == approx(released, abs=1e-6)
    summary = json.loads(Path("used.json").read_text())
    assert summary["commands"]["RRQ_PARA"] == summary["registers"]["PR_HUE"]["read"] == 1


@pytest.mark.parametrize("pin", ["RTS", "POWER"])
def test_a_reply_that_is_cut_is_logged_as_far_as_it_got(pin):
    with Camera() as camera:
        heard = camera.answer(T1, packet(0xB1) * 2, 2)
        camera.set(**{pin: 0})
        heard += camera.answer(T1, length=99)
        events = camera.news()
        assert logged_replies(events) == heard and 2 <= len(heard) < 6
        assert [event["held_by"] for event in events] == [pin] * 2
        camera.set(**{pin: 1})
        heard += camera.answer(T1, length=99)
        assert logged_replies(events + camera.news()) == heard
        assert pin == "POWER" or heard == bytes.fromhex(VERSION) * 2


def test_answers_that_find_no_room_are_not_logged_as_sent():
    with Camera(RTS=0) as camera:
        assert camera.answer(0.5, packet(0xB2) * 40) == b""
        camera.set(RTS=1)
        heard = camera.answer(0.5, length=999)
        events = camera.news()
    lost = sum(event.get("held_by") == "overflow" for event in events)
    assert logged_replies(events) == heard and lost == 40 - len(heard) // 12 > 0


@pytest.mark.parametrize("board, request_bytes, length", [
    ("ccb-ex37", packet(0xB1), 6), ("mcb100", b"\3\2\x86", 3), ("ss11x", b"\5\1\x0F\x23\2", 3)])
@pytest.mark.parametrize("fault", ["drop", "corrupt", "duplicate", "delay"])
def test_the_log_names_the_fault_that_struck_a_reply(board, request_bytes, length, fault):
    with Paused(board, **{f"fault.{fault}": 1, "fault.way": "to-host"}) as camera:
        heard = camera.serial(request_bytes, 99)
        events = camera.news()
    sent = logged_replies(events)
    struck = [event["text"].split(", ")[1].split() for event in events
              if event.get("held_by") == f"fault.{fault}"]
    assert len(sent) == length and bytes(int(words[0], 16) for words in struck) == sent
    assert heard == {"drop": b"", "delay": sent,
                     "duplicate": bytes(byte for byte in sent for _ in range(2)),
                     "corrupt": fault == "corrupt" and bytes(int(w[-1], 16) for w in struck)}[fault]


@pytest.mark.parametrize("fault", ["unplugged", "address_nack", "data_nack", "stretch", "corrupt"])
def test_the_log_names_the_fault_that_struck_a_transfer(fault):
    with Paused("mb86s02", **{f"fault.{fault}": 1}) as sensor:
        sensor.call("i2c", messages=[{"address": 0x61, "write": "3A 12"}])
        assert f"fault.{fault}" in [event.get("held_by") for event in sensor.news()]


@pytest.mark.parametrize("options", [
    "--set=lux=100000 --set=mode=pal", "--set=MSR_SYNC=1 --set=mains=60 --set=lux=30000",
    "--set=MSR_SYNC=5 --at=0.51s:genlock=1 --set=genlock_ppm=5000"], ids=str)
def test_exposure_and_field_agree_with_the_pins(options):
    camsim("trace", "ccb-ex37", *options.split(), "--set=noise=0", "--for", "1.2s", "--pins",
           "VD,XSUB,XSG1", "--timescale", "1ns", "-o", "t.vcd")
    pins = read_vcd("t.vcd")
    starts = sorted(edges(pins["XSUB"], 1) + edges(pins["XSG1"], 0))
    with Camera(*options.split()) as camera:
        for _ in range(15):
            camera.step("50.1 ms")
            now = camera.get("time") * 1e9
            end = max(t for t in edges(pins["XSG1"], 0) if t <= now)
            assert camera.get("exposure") * 1e9 == approx(end - max(t for t in starts if t < end),
                                                          abs=2)
            assert camera.get("field") == sum(t <= now for t in edges(pins["VD"], 0))


def test_gain_iris_and_exposure_agree_with_the_pixels():
    with Camera(PR_GAMMA=100, AUTO_GAIN=0, AUTO_IRIS=0, AUTO_SHUTTER=0, AUTO_FOCUS=0,
                lux=100) as camera:
        ratios = []
        for gain, iris, shutter in (0, 255, 60), (120, 191, 60), (180, 223, 500), (60, 255, 120):
            camera.set(PR_GAIN=gain, PR_IRIS=iris, PR_SHUTTER=shutter)
            camera.step("20 fields")
            light = camera.get("exposure") * camera.get("iris") * 10 ** (camera.get("gain") / 20)
            ratios.append(camera.picture()[0][100:400, 100:600].mean() / light)
    assert ratios[0] > 0 and ratios == approx([ratios[0]] * 4, rel=0.04)


def test_zoom_and_focus_agree_with_the_pixels():
    def bar(camera):
        """The width of the fourth of eight bars, which ends in the middle, and its edge's step."""
        row = camera.picture()[0][247]
        level = row[364]
        return (abs(row[:374] - level) < 4)[::-1].argmin(), abs(np.diff(row[374:394])).max()

    with Camera(scene="bars", AUTO_FOCUS=0, PR_FOCUS=400, PR_SHARPNESS=0, distance=1) as camera:
        for zoom in 0, 200, 450:
            camera.set(PR_ZOOM=zoom)
            camera.step("40 fields")
            assert bar(camera)[0] + 10 == approx(96 * camera.get("zoom"), abs=5)

        camera.set(PR_FOCUS=1000)
        camera.step("10 fields")
        steps = []
        for error in 0.5, 1, 2:
            camera.set(distance=error / camera.get("focus"))
            camera.step("4 fields")
            steps.append(bar(camera)[1])
    assert steps[1] > 1.5 * max(steps[0], steps[2])
