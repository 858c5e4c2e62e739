"""What `decode --compare` and `fit` count, and what they must not."""

import json
import random
from pathlib import Path

import pytest

from analyser_pins import Analyser
from captured_runs import counted, decode, differences, said, signals_in
from random_hosts import (SS11X_SIZES, CcbEx37Host, Mb86s02Host, Mcb100Host, Read, Ss11xHost,
                          Ss11xMicrocomputer, Write)
from support import BUILD, camsim


def caught(host, work, profile=None, start=0.0, without=(), **settings):
    """Returns the run's own log, and leaves its capture in capture.vcd."""
    log = host.run(work, profile, **settings)
    signals = {pin: signal for pin, signal in signals_in("run.vcd", start).items()
               if pin not in without}
    Analyser(8e6, 80).save("capture.vcd", signals, log[-1]["time"] + 0.04 - start, host.dice)
    return log


def compare(board, text, *options, status=0):
    Path("seen.log").write_text(text)
    return differences(decode(board, "seen.log", "--compare", *options, status=status))


def rules_in(log):
    return [event["rule"] for event in log if event["kind"] == "misuse"]


# The datasheet gives bytes 35 and 36 of CAT15 the defaults 76h and 34h.
READ = "> 05 01 0F 23 01\n< 02 {}\n"


def test_a_first_read_counts_only_of_an_untouched_camera():
    [first] = compare("ss11x", READ.format(77))
    assert (first["counted"], first["depends_on"]) == (False, "earlier-state")
    [first] = compare("ss11x", READ.format(77), "--untouched", status=1)
    assert (first["name"], first["text"]) == ("WBUSRR1", "is 77h; the model has 76h")


def test_a_register_counts_from_its_second_read_and_one_wrong_reply_spoils_no_other():
    found = compare("ss11x", "".join(map(READ.format, [77, 77, 78, 77, 79])), status=1)
    assert [(one["counted"], one["text"][:6]) for one in found] == [
        (False, "is 77h"), (True, "is 78h"), (True, "is 79h")]


def test_a_write_may_take_a_field_to_show_but_no_longer():
    def after(seconds, value):
        return (f"0.1 > 05 01 0F 23 01\n0.11 < 02 76\n0.2 > 05 02 0F 23 50\n0.204 < 02 50\n"
                f"{0.2 + seconds} > 05 01 0F 23 01\n{0.204 + seconds} < 02 {value}\n")

    for value in (76, 50):
        assert not [one for one in compare("ss11x", after(0.006, value)) if one["counted"]]
    compare("ss11x", after(0.006, 51), status=1)
    compare("ss11x", after(0.1, 76), status=1)


def test_a_missing_reply_and_an_extra_one_are_found_and_the_rest_stays_in_step():
    text = READ.format(76) + "> 05 01 0F 24 01\n" + READ.format(76).replace(">", "\n>")
    text = "".join(f"{0.2 * n + 0.1:.1f} {line}\n" for n, line in enumerate(
        filter(None, (text + "< 55\n" + READ.format(76)).splitlines())))
    assert [one["text"] for one in compare("ss11x", text, status=1)] == [
        "is missing; the model's is 02 34", "is 55; the model sends nothing"]


def test_a_request_that_the_camera_takes_is_not_held_against_the_host():
    """The model's EEPROM is blank, and refuses a read."""
    Path("seen.log").write_text("> 05 05 00 00 02\n< 03 41 03\n")
    log = decode("ss11x", "seen.log", "--compare", "--all")
    assert not rules_in(log) and differences(log)[0]["depends_on"] == "earlier-state"


def read_everything(host):
    if host.board == "ss11x":
        for category, size in enumerate(SS11X_SIZES):
            for byte in range(1, size + 1, 31):
                count = min(31, size - byte + 1)
                host.ask([1, category, byte, count], count + 1)
    elif host.board == "mcb100":
        for category, size in (1, 14), (2, 11), (3, 7), (5, 18), (6, 11), (7, 5), (10, 9):
            host.send(category, size)
            host.pause()
    elif host.board == "ccb-ex37":
        for code in [*range(2, 0x14, 2), 0xC0, 0xC2, 0xC4]:
            host.ask(0x81, code)
            host.ask(0x82, code)
    else:
        host.camera.i2c(Write(0x61, b"\0"), Read(0x61, 0x70))


@pytest.mark.parametrize("kind", [Ss11xHost, Mcb100Host, CcbEx37Host, Mb86s02Host])
def test_all_that_the_light_changes_is_said_to_depend_on_it(kind):
    host = kind(1)

    def work():
        for light in ({"lux": 2, "kelvin": 2600}, {"lux": 30000, "kelvin": 8000, "mains": 50}):
            host.camera.set(**light)
            host.camera.step(1.5)
            read_everything(host)

    caught(host, work, scene="harbour")
    log = decode(host.board, "capture.vcd", "--compare", "--untouched")
    assert sum(one["depends_on"] == "light" for one in differences(log)) >= 4


def test_a_register_counts_again_once_its_control_is_off():
    def read(value):
        return f"> 81 0E 00 8F\n< FA 00 02 {value:02X} 00 {0xF8 ^ value:02X}\n"

    manual = "> 87 0E 01 00 88\n< F8 00 00 F8\n< FC 00 00 FC\n"
    compare("ccb-ex37", read(10) + read(20) + manual + read(30) + read(30), "--untouched")
    compare("ccb-ex37", manual + read(30) + read(31), status=1)


@pytest.mark.parametrize("without", [(), ["VD"]])
def test_a_host_that_meets_a_full_buffer_is_followed(without):
    host = Mcb100Host(2)

    def work():
        for _ in range(60):
            if host.dice.random() < 0.7:
                host.send(host.dice.choice([1, 2]), 8, RYGAIN=host.dice.randrange(256))
            elif host.camera.serial(b"\2", 1) == b"\0":
                host.camera.serial(b"\7", 1)
            else:
                host.camera.step(0.02)
            host.pause(0.0005, 0.01)

    own = caught(host, work, start=0.107, without=without)
    log = decode("mcb100", "capture.vcd", "--compare", "--all")
    assert sum(event.get("held_by") == "buffer" for event in own) > 10
    assert sorted(said(log, "exchange")) == sorted(said(own, "exchange"))
    assert without or said(log, "misuse") == said(own, "misuse")


def test_a_host_that_polls_a_busy_eeprom_is_followed():
    host = Ss11xHost(3)

    def work():
        host.ask([7, 0, 1, 2], 2)
        host.camera.step(5.9)
        while host.ask([5, 0, 0, 2], 1) == b"\xF5":
            host.camera.step(0.011)
        host.camera.step(0.01)
        host.chat(5)

    own = caught(host, work, without=["VD"])
    assert said(decode("ss11x", "capture.vcd", "--compare", "--all"), "exchange") == said(
        own, "exchange")


def test_writes_that_pend_are_followed_though_the_camera_is_slower():
    host = CcbEx37Host(4)

    def work():
        for _ in range(6):
            for request in ("86 02 02 28 00 AE", "86 0A 02 29 00 A7"):
                host.camera.serial(bytes.fromhex(request), 4)
                host.pause(0.001, 0.09)
            host.camera.step(0.4)
            host.ask(0x81, 0x0A)

    own = caught(host, work, {"done_fields": 7})
    assert any(event.get("text", "").endswith("PEND") for event in own)
    log = decode("ccb-ex37", "capture.vcd", "--compare", "--all", "--profile", "true.profile.yaml")
    assert said(log, "exchange") == said(own, "exchange") and rules_in(log) == rules_in(own)
    log = decode("ccb-ex37", "capture.vcd", "--compare", "--all", status=1)
    assert rules_in(log) == rules_in(own)
    assert [event["reply"] for event in log if event.get("reply")] == [
        event["reply"] for event in own if event.get("reply")]
    assert {one["of"] for one in counted(log)} == {"timing"}


def test_replies_that_rts_holds_back_are_not_late():
    host = CcbEx37Host(5)
    host.pins = [*host.pins, "RTS"]

    def work():
        host.camera.set(RTS=0)
        host.camera.serial(bytes.fromhex("B1 00 00 B1"))
        host.camera.step(1.5)
        host.camera.set(RTS=1)
        host.camera.step(0.1)
        host.chat(3)

    caught(host, work)
    assert decode("ccb-ex37", "capture.vcd", "--compare")[-1]["compared"] >= 4


@pytest.mark.parametrize("kind, name, value", [
    (Ss11xHost, "serial.reply_delay", 900), (CcbEx37Host, "done_fields", 4),
    (Mcb100Host, "serial.reply_lag", 1)])
def test_a_reply_at_another_time_differs_and_is_fitted(kind, name, value):
    host = kind(6)
    caught(host, host.survey, {name: value}, without=["VD"])
    assert {one["of"] for one in counted(decode(host.board, "capture.vcd", "--compare",
                                                status=1))} == {"timing"}
    found = json.loads(camsim("fit", host.board, "capture.vcd", "--json").stdout)["numbers"][name]
    assert 0.95 * value <= found["least"] <= value <= found["most"] <= 1.05 * value


def test_the_speed_of_a_motor_is_fitted():
    host = CcbEx37Host(7)

    def work():
        host.ask(0x86, 0x02, [40, 0])
        for place in (0, 100, 20):
            host.ask(0x86, 0xC0, [place, 0])

    caught(host, work, {"lens.zoom_speed": 300, "done_fields": 2}, without=["VD"])
    numbers = json.loads(camsim("fit", "ccb-ex37", "capture.vcd", "--json").stdout)["numbers"]
    assert numbers["done_fields"]["fitted"] == 2
    speed = numbers["lens.zoom_speed"]
    assert 250 < speed["least"] <= 300 <= speed["most"] < 350


def test_fit_changes_no_documented_default_and_none_that_the_host_may_have_written():
    Path("seen.log").write_text("@61 > 06 @61 < 0F\n@61 > 27 @61 < 10\n@61 > 00 @61 < 03\n")
    report = camsim("fit", "mb86s02", "seen.log", "-o", "out.yaml").stdout
    assert "not told: G_G2, T_HSTT" in report
    assert [line.split(":")[0] for line in Path("out.yaml").read_text().splitlines()
            if line and line[0] != "#"] == ["board", "VER"]

    report = camsim("fit", "mb86s02", "seen.log", "--untouched", "-o", "out.yaml", status=1).stdout
    assert "AGAINST THE DATASHEET: T_HSTT is documented as 14, but the capture fits 15" in report
    assert "\nG_G2: 16" in Path("out.yaml").read_text()
    assert "\nT_HSTT" not in Path("out.yaml").read_text()


def test_fit_names_what_no_profile_explains():
    Path("seen.log").write_text("@61 > 27 55\n@61 > 27 @61 < 54\n")
    assert "UNEXPLAINED" in camsim("fit", "mb86s02", "seen.log", status=1).stdout


def test_a_camera_at_9600_baud_and_a_host_at_the_wrong_rate():
    host = Ss11xHost(8)

    def work():
        host.chat(8)
        host.camera.serial(bytes.fromhex("05 01 0F 23 02"), baud=19200)
        host.camera.step(0.6)
        host.camera.serial(read=40, within=0.01)
        host.camera.serial(bytes.fromhex("05 01 0F 23 02"), 3, baud=9600)

    own = caught(host, work, BPSSEL=0)
    log = decode("ss11x", "capture.vcd", "--compare", "--all")
    assert "cxd4103.baud-rate" in rules_in(own) and rules_in(log) == rules_in(own)


def test_a_reset_in_the_capture_resets_the_model():
    host = Mb86s02Host(9)
    host.pins = [*host.pins, "XRESET"]

    def work():
        host.camera.i2c(Write(0x61, b"\x27\x55"))
        host.camera.reset()
        host.camera.step(0.01)
        host.survey()

    caught(host, work)
    decode("mb86s02", "capture.vcd", "--compare", "--untouched")
    caught(host, work, without=["XRESET"])
    decode("mb86s02", "capture.vcd", "--compare", status=1)


def test_a_packet_in_the_lines_after_vd_is_blamed_only_if_the_capture_has_vd():
    host = Ss11xMicrocomputer(10)

    def work():
        for _ in range(40):
            host.camera.spi(bytes.fromhex("05 01 0F 23 02"), raw=True)
            host.camera.step(0.0008)

    assert "cxd4103.prohibited-period" in rules_in(own := caught(host, work))
    assert rules_in(decode("ss11x", "capture.vcd")) == rules_in(own)
    caught(host, work, without=["VD"])
    assert not rules_in(decode("ss11x", "capture.vcd"))


@pytest.mark.parametrize("faster, rate, rules", [
    (1, 2e6, set()), (1.3, 24e6, {"mb86s02.scl-rate"})])
def test_the_timing_of_i2c_is_judged_as_far_as_the_samples_tell(faster, rate, rules):
    host = Mb86s02Host(11)
    host.run(host.survey, i2c_hertz=400_000)
    signals = {pin: signal.moved(signal.toggles / faster - signal.toggles)
               for pin, signal in signals_in("run.vcd", 0).items()}
    Analyser(rate, -150).save("capture.sr", signals, 0.06, host.dice)
    assert set(rules_in(decode("mb86s02", "capture.sr"))) == rules


def test_a_short_high_time_of_scl_is_blamed():
    host = Mb86s02Host(11)
    host.run(host.survey, i2c_hertz=400_000)
    signals = signals_in("run.vcd", 0)
    signals["SCL"] = signals["SCL"].moved(-0.8e-6, 10)
    Analyser(24e6).save("capture.sr", signals, 0.06, host.dice)
    assert "i2c.scl-high" in rules_in(decode("mb86s02", "capture.sr"))


def test_other_devices_are_shown_and_a_capture_without_the_camera_does_not_pass():
    Path("seen.log").write_text("@68 > 00 @68 < 30 35\n")
    assert "> 00 < 30 35  address 68h" in camsim("decode", "mb86s02", "seen.log").stdout
    assert "no reply" in camsim("decode", "mb86s02", "seen.log", "--compare", status=2).stderr
    [refused] = compare("mb86s02", "@61 > 06 0E\n@61 > nack\n", status=1)
    assert refused["text"] == "is not acknowledged; by the model it is acknowledged"


def test_the_shutter_port_of_the_cxd1261_is_held_to_its_rules():
    dice = random.Random(12)
    words = [f"--at={n}ms:shutter_word={dice.choice([0x576, 0x5FF, 0x401])}" for n in range(1, 9)]
    own = camsim("trace", "cxd1261", "--set=PS=0", *words, "--pins=PS,ED*", "--for=10ms",
                 "-o", "run.vcd").stderr
    Analyser(24e6, 100).save("capture.sr", signals_in("run.vcd", 0.0005), 0.009, dice)
    log = decode("cxd1261", "capture.sr")
    assert log and all(event["text"] in own for event in log)
    assert len(log) == sum(not word.endswith(str(0x576)) for word in words)


def test_a_recorded_scenario_fails_where_the_camera_differs():
    Path("seen.log").write_text("> 05 01 0F 21 01\n< 02 77\n> 05 01 08 03 01\n< 02 99\n")
    camsim("decode", "ss11x", "seen.log", "--untouched", "--record", "seen.yaml")
    assert "'02 77'" in (text := Path("seen.yaml").read_text()) and "'02 ??'" in text
    assert "02 53" in camsim("run", "seen.yaml", status=1).stdout
    camsim("fit", "ss11x", "seen.log", "--untouched", "-o", "fitted.yaml")
    camsim("run", "seen.yaml", "--profile", "fitted.yaml")
    assert "replace the capture" in camsim("decode", "ss11x", "seen.log", "--record", "seen.log",
                                           status=2).stderr


def test_a_plug_in_without_a_protocol_is_compared_too(monkeypatch):
    monkeypatch.setenv("CAMSIM_BOARD_PATH", str(BUILD / "examples/device"))
    compare("grey-card", "@2A > 00 @2A < 47\n", "--untouched")
    compare("grey-card", "@2A > 00 @2A < 46\n", "--untouched", status=1)
    compare("grey-card", "> 40\n< 7E\n> 41\n< 40\n", "--untouched")
    [wrong] = compare("grey-card", "> 40\n< 7E\n> 41\n< 48\n", "--untouched", status=1)
    assert wrong["text"] == "is 48h; the model has 40h"


def test_a_motor_that_the_light_has_placed_tells_no_speed():
    host = CcbEx37Host(13)

    def work():
        host.camera.step(3)
        host.ask(0x87, 0xC2, [0])
        host.ask(0x86, 0xC2, [0xA0, 0x0F])

    caught(host, work, scene="bars", distance=0.2)
    decode("ccb-ex37", "capture.vcd", "--compare", "--untouched")
    found = json.loads(camsim("fit", "ccb-ex37", "capture.vcd", "--untouched", "--json").stdout)
    assert "lens.focus_speed" in found["untold"]


def test_a_speed_is_not_fitted_while_the_rest_of_its_delay_is_unknown():
    host = CcbEx37Host(14)
    caught(host, lambda: host.ask(0x86, 0xC0, [100, 0]), {"done_fields": 8})
    found = json.loads(camsim("fit", "ccb-ex37", "capture.vcd", "--untouched", "--json",
                              status=1).stdout)
    assert "done_fields" in found["untold"]["lens.zoom_speed"]


@pytest.mark.parametrize("board, text, name", [
    ("mb86s02", "@50 > 12 34\n@50 > 12 @50 < {}\n", "EEPROM 12h"),
    ("ss11x", "> 05 07 00 01 02\n< 02 01\n> 05 06 02 F0 34\n< 02 01\n> 05 05 02 F0 01\n< 02 {}\n",
     "EEPROM 2F0h")])
def test_a_cell_of_an_eeprom_counts_once_it_is_written(board, text, name):
    fitted = ["--set=eeprom_fitted=1"] if board == "mb86s02" else []
    assert not compare(board, text.format("34"), *fitted)
    assert compare(board, text.format("FF"), *fitted, status=1)[0]["name"] == name


def test_only_a_few_bytes_of_the_mcb100_can_be_blank_and_only_near_vd():
    packet = "> 06 04 80 80 99 80\n< 00 00 {}\n"
    compare("mcb100", packet.format("00 80 99 80"), "--untouched")
    compare("mcb100", packet.format("00 00 00 00"), "--untouched", status=1)
    host = Mcb100Host(15)
    caught(host, lambda: (host.camera.step(0.005), host.send(4, 4)), {"VREFY": 0})
    assert [one["name"] for one in counted(
        decode("mcb100", "capture.vcd", "--compare", "--untouched", status=1))] == ["VREFY"]


@pytest.mark.parametrize("reply, text", [
    ("baud < 38400\n< 02 76", "is at 38400 baud; the model's at 19200"),
    ("< 02 76:framing", "has a byte without a stop bit")])
def test_the_rate_and_the_frames_of_a_reply_count(reply, text):
    [found] = compare("ss11x", f"baud 19200\n> 05 01 0F 23 01\n{reply}\n", status=1)
    assert found["text"] == text


def test_requests_to_a_camera_that_is_starting_are_passed_over_and_later_ones_are_not():
    tries = "".join(f"{0.1 * n:.1f} > 05 01 0F 23 01\n" for n in range(1, 4)) + "0.31 < 02 76\n"
    compare("ss11x", tries, "--untouched")
    compare("ss11x", tries + "1 > 05 01 0F 23 01\n3 > 05 01 0F 23 01\n3.01 < 02 76\n", status=1)
    compare("mb86s02", "0.1 @61 > nack\n0.2 @61 > 06 @61 < 0E\n", "--untouched")


def test_a_done_that_never_comes_is_missed_wherever_the_motor_was():
    [found] = compare("ccb-ex37", "0.1 > 86 C0 02 64 00 20\n0.12 < F8 00 00 F8\n25 end\n", status=1)
    assert found["text"].startswith("is missing")


def test_no_scenario_is_written_that_would_expect_nothing():
    Path("seen.log").write_text("@68 > 00 @68 < 30\n")
    camsim("decode", "mb86s02", "seen.log", "--record", "seen.yaml", status=2)
    assert not Path("seen.yaml").exists()
