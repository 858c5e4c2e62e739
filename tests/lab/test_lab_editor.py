"""The timing editor, used through a browser."""

import json
import shlex

import numpy as np
from PIL import Image
from selenium.webdriver.common.keys import Keys

from support import camsim, wait_until


def broken_rules(page):
    wait_until(lambda: page.all("#rules[aria-busy=false] li"))
    return set(page.driver.execute_script(
        "return [...document.querySelectorAll('#rules .fail')].map((one) => one.id.slice(5))"))


def detail(page):
    """How much the picture changes from top to bottom, with its two fields blended."""
    bands = [band.mean(axis=0) for band in np.array_split(page.picture(), 20)]
    return np.std(bands, axis=0).mean()


def test_dragging_an_edge_spoils_the_charge_the_picture_and_a_rule(visit):
    page, _ = visit("--paused")
    page.click("tab-editor", "pause")
    assert broken_rules(page) == set() and detail(page) > 30
    wait_until(lambda: page["charge"].get_attribute("data-at") == str(page.state("state.cursor")))
    charge = page.pixels("charge")

    # V1 is still open when V4 opens, so that no barrier is left in the column.
    page.drag("XV1-rise", 13)
    assert page.state("state.values.retime") == "XV1:rise:+13clocks"
    wait_until(lambda: "phase-barrier" in broken_rules(page))
    wait_until(lambda: detail(page) < 10)
    wait_until(lambda: not np.array_equal(page.pixels("charge"), charge))

    page.click("edit-undo")
    wait_until(lambda: broken_rules(page) == set() and detail(page) > 30)


def test_an_edge_moves_by_keyboard_and_stops_at_its_pulses_other_end(visit):
    page, _ = visit("--paused")
    page.click("tab-editor", "edit-pixel")
    wait_until(lambda: page.all("#edge-SHD-rise"))
    page["edge-SHD-rise"].send_keys(Keys.LEFT, Keys.LEFT, Keys.LEFT)  # Before H1 has fallen.
    wait_until(lambda: page.state("state.frame.values.retime") == "SHD:rise:-0.375clocks")
    wait_until(lambda: page.picture().mean() < 10)
    assert page.focus() == "edge-SHD-rise"
    page.press(*[Keys.RIGHT] * 9)  # SHD is high for a quarter of a clock.
    wait_until(lambda: page.state("state.frame.values.retime") == "SHD:rise:+0.125clocks")


def test_what_was_made_runs_from_the_command_line(visit, downloads, monkeypatch):
    page, _ = visit("--paused", "--set", "scene=patches", "--set", "noise=0")
    page.click("tab-editor")
    page.drag("XV4-rise", 13)
    wait_until(lambda: broken_rules(page) == {"h-at-rest"})
    page.click("edit-save")
    wait_until((downloads / "timing.pulses").exists)
    monkeypatch.chdir(downloads)
    check, capture = (shlex.split(code.text)[1:] for code in page.all("#saved code"))

    rules = json.loads(camsim(*check, "--json", status=1).stdout)["rules"]
    assert {rule for rule in rules if rules[rule]["verdict"] != "pass"} == {"h-at-rest"}
    camsim(*capture, "--set", "noise=0")
    camsim("capture", "cxd1261", "--set", "scene=patches", "--set", "noise=0", "--set",
           "retime=XV4:rise:+13clocks", "-o", "edited.png")
    camsim("capture", "cxd1261", "--set", "scene=patches", "--set", "noise=0", "-o", "right.png")
    seen, edited, right = (np.asarray(Image.open(f"{name}.png"), int)
                           for name in ("seen", "edited", "right"))
    assert np.abs(seen - edited).max() <= 1 < np.abs(seen - right).mean()
