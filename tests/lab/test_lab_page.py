"""The lab, used through a browser."""

import re

import pytest
from PIL import Image
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

from browser import Lab, Page
from support import SOURCE, camsim, edges, read_vcd, wait_until

LESSONS = sorted(SOURCE.glob("scenarios/lessons/*.yaml"))
EXPOSURE_SHADE = (0xFF, 0xF8, 0xE6)


@pytest.fixture(scope="module")
def downloads(tmp_path_factory):
    return tmp_path_factory.mktemp("downloads")


@pytest.fixture(scope="module")
def chromium(downloads):
    page = Page(downloads)
    yield page
    page.driver.quit()


@pytest.fixture
def visit(chromium):
    labs = []

    def start(*arguments, **options):
        labs.append(Lab(*arguments, **options))
        chromium.open(labs[0].url)
        return chromium, labs[0]

    yield start
    errors = chromium.errors()
    chromium.driver.get("about:blank")
    labs[0].__exit__()
    assert errors == []


def brightness(page):
    pixels = page.pixels("picture")
    return pixels[pixels.shape[0] * 2 // 3, pixels.shape[1] // 2].mean()


def shaded(page):
    return (page.pixels("analyser") == EXPOSURE_SHADE).all(axis=2).mean()


def test_every_lesson(visit):
    page, _ = visit("--paused")
    assert len(page.all("#lessons li")) == len(LESSONS) >= 8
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
    page.click("tab-controls", "set-ED1", "set-ED1")  # The first frame is short of light.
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
    page.click("slow")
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
    Select(page["board"]).select_by_value("ss11x")
    page.settle()
    page.click("pause", "tab-registers")
    page["register-filter"].send_keys("wbusrr1")
    page["register-WBUSRR1"].send_keys(Keys.CONTROL, "a", Keys.NULL, "85", Keys.TAB)
    wait_until(lambda: page["register-WBUSRR1"].get_attribute("value") == "55h")
