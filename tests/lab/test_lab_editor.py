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


def verdicts(page):
    """Each listed rule's class, by its name."""
    return dict(page.driver.execute_script(
        "return [...document.querySelectorAll('#rules li')]"
        ".map((one) => [one.id.slice(5), one.className])"))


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


OWN_RULES = """\
include: ccd
rules:
  - {name: lead, description: <b>XV1</b> leads, from: XV1 rises, to: XV4 falls, min: 400 ns}
  - {name: clamp, width: CLP1 high and CLP1 low, min: 1 us}
"""


def test_own_rules_are_judged_as_edges_move_and_then_on_the_command_line(
        visit, downloads, monkeypatch):
    page, _ = visit("--paused")
    page.click("tab-editor", "pause")
    assert broken_rules(page) == set() and "reset" not in verdicts(page)
    assert "The gates open in turn" in page.text("rule-phase-order")
    page.click("own-rules-title")
    wait_until(lambda: verdicts(page).get("reset") == "pass")

    cursor = page.state("state.cursor")
    page["own-rules-text"].send_keys(Keys.CONTROL, "a", Keys.NULL, OWN_RULES)
    wait_until(lambda: verdicts(page).get("clamp") == "not-judged")
    assert "not judged" in page.text("rule-clamp") and verdicts(page)["lead"] == "pass"
    assert "<b>XV1</b> leads" in page.text("rule-lead")
    assert page.state("state.cursor") == cursor, "E, C, L and F step only outside the box"

    page.drag("XV1-rise", 5)  # Of 9 clocks, 4 are left: 279 ns.
    wait_until(lambda: broken_rules(page) == {"lead"})
    assert "279." in page.text("rule-lead")

    for old in downloads.iterdir():
        old.unlink()
    page.click("edit-save", "save-rules")
    wait_until(lambda: {file.name for file in downloads.iterdir()}
               == {"timing.pulses", "timing.rules.yaml"})
    monkeypatch.chdir(downloads)
    check = shlex.split(page.all("#saved code")[0].text)[1:]
    rules = json.loads(camsim(*check, "--json", status=1).stdout)["rules"]
    assert {name: rules[name]["verdict"].replace(" ", "-") for name in rules} == verdicts(page)


def test_verdicts_are_taken_down_by_a_moved_edge_a_mistake_and_a_running_board(visit):
    page, _ = visit("--paused")
    page.click("tab-editor", "own-rules-title")
    wait_until(lambda: verdicts(page).get("reset") == "pass" and page.all("#edge-XV1-rise"))
    # In one script, so that no answer can come between the key and the count.
    assert page.driver.execute_script(
        "arguments[0].dispatchEvent(new KeyboardEvent('keydown', {key: 'ArrowRight'}));"
        "return document.querySelectorAll('#rules .pass').length", page["edge-XV1-rise"]) == 0

    page["own-rules-text"].send_keys("\n  - {name: odd, period: <i>RG rises, max: 1 us}")
    wait_until(lambda: page.text("rules-notice").endswith("period: <i>RG rises, max: 1 us}"))
    assert page.text("rules-notice").startswith("Line 6: ") and verdicts(page) == {}

    page["own-rules-text"].send_keys(Keys.CONTROL, "a", Keys.NULL, Keys.DELETE)
    wait_until(lambda: list(verdicts(page).values()) == ["pass"] * 6)
    assert page.text("rules-notice") == ""
    page.click("run")
    assert verdicts(page) == {} and "Pause" in page.text("rules-notice")
