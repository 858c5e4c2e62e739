"""The lab, used through a browser."""

import re

import pytest
from PIL import Image
from selenium.webdriver.common.keys import Keys

from support import BOARDS, GAINS, READ_GAINS, SOURCE, camsim, edges, read_vcd, wait_until

LESSONS = sorted(SOURCE.glob("scenarios/lessons/*.yaml"))
EXPOSURE_SHADE = (0xFF, 0xF8, 0xE6)


def brightness(page):
    pixels = page.pixels("picture")
    return pixels[pixels.shape[0] * 2 // 3, pixels.shape[1] // 2].mean()


def shaded(page):
    return (page.pixels("analyser") == EXPOSURE_SHADE).all(axis=2).mean()


@pytest.mark.parametrize("board", BOARDS)
def test_the_lab_opens_on_a_good_picture_with_the_charge_moving(visit, board):
    page, lab = visit(board)
    assert page["slow"].get_attribute("aria-pressed") == "true"
    wait_until(lambda: 70 < page.picture().mean() < 170 and page.picture().std() > 35)
    stories = ({"A rolling shutter."} if board == "mb86s02"
               else {"Readout.", "Rows step down,", "Pixels leave,"})
    told, drawn = set(), set()
    wait_until(lambda: told.add(page.driver.execute_script(
        "return document.querySelector('#sensor-note b')?.textContent")) or told >= stories)
    wait_until(lambda: drawn.add(page.pixels("chip").tobytes()) or len(drawn) > 3)
    # A host may be using the board.
    assert not lab.call("lab.values")["paused"]


def test_the_frames_last_line_is_no_sign_of_a_fault(visit):
    page, lab = visit("--paused")
    page.driver.get("about:blank")
    page.open(lab.url + "#mode=hold&at=33360000000")
    assert page.text("position").startswith("line 525")
    wait_until(lambda: page.text("sensor-note")[:5] not in ("", "Light"))  # The opening's caption.
    assert "not coming down" not in page.text("sensor-note")


def test_every_lesson(visit):
    page, _ = visit("--paused")
    assert len(page.all("#lesson-list li")) == len(LESSONS) >= 8
    page.click("lesson-1")
    for number, file in enumerate(LESSONS, 1):
        answer = int(re.search(r"answer: (\d)", file.read_text())[1])
        assert page.all("#lessons h2")[0].text.startswith(f"{number}. ")
        assert not page["check"].is_enabled()
        if number == 5:
            page.all("[name=choice]")[answer - 2].click()
            page.click("check")
            assert "shows otherwise" in page.text("verdict") and "measured" in page.text("verdict")
        page.all("[name=choice]")[answer - 1].click()
        page.click(*["try"] * page["try"].is_displayed(), "check")
        assert "agrees" in page.text("verdict") and not page["message"].is_displayed()
        page.click("next" if number < len(LESSONS) else "all-lessons")
    assert page.text("lessons").count("✓") == len(LESSONS)


def test_the_shutter_changes_waveform_and_picture(visit):
    page, _ = visit("--paused", "--set", "lux=4000", "--set", "noise=0")
    page.click("pause", "zoom-frame", "tab-controls")
    wait_until(lambda: "1/60 s" in page.text("picture-note") and brightness(page) > 100)
    # The analyser fetches its traces after the frame, so it is drawn later than the picture.
    wait_until(lambda: shaded(page) > 0.3)
    light, shade = brightness(page), shaded(page)
    page.click("set-ED1")
    wait_until(lambda: "1/252 s" in page.text("picture-note") and brightness(page) < light / 2)
    wait_until(lambda: shaded(page) != shade)
    assert brightness(page) / light == pytest.approx(60 / 252, abs=0.02)
    assert shaded(page) / shade == pytest.approx(60 / 252, abs=0.04)


def test_steps_marks_and_exports_by_keyboard(visit, downloads):
    page, _ = visit("--paused")
    page.click("pause")
    page["analyser"].send_keys("a", "l")
    page.settle()
    page["analyser"].send_keys("b", Keys.DOWN)
    assert "63.56 µs" in page.text("measured") and "910.00 clocks" in page.text("measured")
    assert page.text("pin-sentence").startswith("HD: falls")
    page.click("zoom-line", "export-vcd", "export-svg")
    wait_until((downloads / "cxd1261.svg").exists)
    wait_until((downloads / "cxd1261.vcd").exists)
    falls = edges(read_vcd(downloads / "cxd1261.vcd")["H1"], 0)
    assert min(b - a for a, b in zip(falls, falls[1:])) in (69, 70)
    assert "XV1" in (downloads / "cxd1261.svg").read_text()


def test_slow_motion_moves_the_cursor_through_a_board_that_stands_still(visit):
    page, lab = visit()
    page.click("run", "slow")
    assert page["slow"].get_attribute("aria-pressed") == "true"
    time = camsim("ctl", "--control", lab.control, "get", "time").stdout
    seen = set()
    wait_until(lambda: seen.add(page.text("position")) or len(seen) > 3)
    assert camsim("ctl", "--control", lab.control, "get", "time").stdout == time
    page.click("slow")
    assert page["pause"].get_attribute("aria-pressed") == "true"


def test_a_photograph_becomes_the_scene(visit, tmp_path):
    page, _ = visit("--paused", "--set", "lux=2000")
    Image.new("L", (40, 30), 255).save(tmp_path / "white.png")
    (tmp_path / "words.png").write_text("<b>no picture</b>")
    page.click("tab-controls")
    page["photograph"].send_keys(str(tmp_path / "white.png"))
    wait_until(lambda: brightness(page) > 200)
    page["photograph"].send_keys(str(tmp_path / "words.png"))
    wait_until(lambda: "not a PNG or JPEG" in page.text("message"))


def test_an_i2cset_from_a_terminal_appears(visit):
    page, lab = visit("mb86s02", "--web", command="serve")
    camsim("exec", "--attach", lab.control, "--", "sh", "-c",
           "i2cset -y $CAMSIM_I2C_BUS 0x61 0x07 0x5A; i2cset -y $CAMSIM_I2C_BUS 0x61 0x00 0x01")
    wait_until(lambda: "07 5A" in page.text("events") and "⚠" in page.text("events"))
    wait_until(lambda: page.driver.execute_script(
        "return [...document.querySelectorAll('td input')].some(i => i.value === '5Ah')"))


def test_a_register_is_edited_on_another_board(visit):
    page, _ = visit("--paused")
    page.choose("board", "ss11x")
    page.click("pause", "tab-registers")
    page["register-filter"].send_keys("wbusrr1")
    page["register-WBUSRR1"].send_keys(Keys.CONTROL, "a", Keys.NULL, "85", Keys.TAB)
    wait_until(lambda: page["register-WBUSRR1"].get_attribute("value") == "55h")


@pytest.mark.parametrize("board", BOARDS)
def test_every_setting_has_a_control_and_plain_words(visit, board):
    page, lab = visit(board, "--paused")
    page.click("tab-controls")
    for setting in lab.call("lab.describe")["settings"]:
        control = page[f"set-{setting['name']}"]
        assert control.tag_name != "input" or control.get_attribute("type") in ("checkbox", "range")
    assert not re.search(r"fault\.|\w_[a-z]", page["controls"].text)


def test_controls_set_the_board_and_follow_it(visit):
    page, lab = visit("ss11x", "--paused")
    page.click("tab-controls", "set-fault.unplugged")
    page["set-fault.brown_out_at"].send_keys(Keys.RIGHT, Keys.RIGHT)
    page["set-fault.drop"].send_keys(Keys.RIGHT)
    page.choose("set-fault.hold", "0.1")
    values = lab.call("lab.values")["values"]
    assert [values[f"fault.{name}"] for name in ("unplugged", "brown_out_at", "drop", "hold")] \
        == [1, 2, 0.01, 0.1]
    camsim("ctl", "--control", lab.control, "set", "fault.unplugged=0", "lux=123")
    wait_until(lambda: "123 lx" in page["controls"].text
               and not page["set-fault.unplugged"].is_selected())


def test_a_hosts_bytes_are_caught_and_drawn(visit):
    page, lab = visit("mb86s02", "--web", "--paused", command="serve")
    page.click("tab-traffic", "catch")
    lab.call("step", time="1.5 frames")
    lab.call("i2c", messages=[{"address": 0x61, "write": "07 5A"}])
    lab.call("resume")
    wait_until(lambda: page.words("I2C") == "start 61 write ACK 07 ACK 5A ACK stop")
    assert page["pause"].get_attribute("aria-pressed") == "true"
    assert not lab.call("lab.values")["paused"]


def test_the_page_can_be_the_host(visit):
    page, _ = visit("ss11x", "--paused")
    page.click("tab-traffic", "send")
    wait_until(lambda: page.words("TXD bytes") == GAINS.hex(" ").upper())
    assert page.words("RXD bytes") == READ_GAINS.hex(" ").upper()


@pytest.mark.parametrize("width", [360, 800, 1366])
def test_nothing_is_wider_than_the_screen(visit, width):
    page, _ = visit("--paused")
    page.resize(width, 768)
    for tab in page.all("[role=tab]"):
        page.click(tab.get_attribute("id"))
        assert page.driver.execute_script(
            "return [...document.querySelectorAll('body *')].filter((one) =>"
            " one.getBoundingClientRect().right > innerWidth).map((one) => one.outerHTML)") == []


def test_the_keyboard_reaches_every_control(visit):
    page, _ = visit("--paused")
    page.click("tab-controls", "tab-editor")
    wait_until(lambda: page.all(".handle") and page.all("#rules li"))
    wanted = {one.get_attribute("id") for one in page.all(
        "button:not([aria-selected=false]), input, select, .handle, #picture, #analyser")
        if one.is_displayed()}
    reached = set()
    for _ in range(len(wanted) + 8):
        page.press(Keys.TAB)
        reached.add(page.focus())
    assert len(wanted) > 40 and wanted <= reached
    page["tab-controls"].send_keys(Keys.RIGHT)
    assert page.focus() == "tab-registers" and page["registers"].is_displayed()
    page.click("pause")
    page["picture"].send_keys(Keys.DOWN, Keys.DOWN)
    wait_until(lambda: "reading row 32" in page.text("picture-note"))
