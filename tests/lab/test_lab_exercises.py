"""The repair exercises, solved in a browser with the controls that a learner has."""

from pathlib import Path

import pytest
import yaml
from selenium.webdriver.common.keys import Keys

from browser import Lab
from support import SOURCE

EXERCISES = sorted(SOURCE.glob("scenarios/exercises/*.yaml"))


def slide(page, slider, value):
    def reading():
        return float(slider.get_attribute("aria-valuetext").removeprefix("f/"))

    rising = reading() < value

    def approach(up, down):
        while reading() < value if rising else reading() > value:
            slider.send_keys(up if rising else down)

    # Each key costs a frame and its painting, so large steps go first.
    approach(Keys.PAGE_UP, Keys.PAGE_DOWN)
    if reading() != value:
        slider.send_keys(Keys.PAGE_DOWN if rising else Keys.PAGE_UP)
        approach(Keys.RIGHT, Keys.LEFT)
    page.settle()


def work(page, changes):
    for name, value in changes.items():
        tool = page[f"tool-{name}"]
        if name == "retime":
            page.click("tool-retime")
            for move in value.split(","):
                pin, edge, clocks = move.split(":")
                page.drag(f"{pin}-{edge}", float(clocks.removesuffix("clocks")))
        elif name == "rewire":
            page.choose("tool-rewire", value.split(",")[0])
            page.choose("tool-rewire-detail", value.split(",")[1])
        elif tool.get_attribute("type") == "range":
            slide(page, tool, value)
        elif tool.is_selected() != bool(value):
            page.click(f"tool-{name}")


def verdict(page):
    page.click("check")
    assert not page["message"].is_displayed()
    return page.text("verdict")


def test_there_are_at_least_six():
    assert len(EXERCISES) >= 6


@pytest.mark.parametrize("number", range(1, len(EXERCISES) + 1))
def test_a_wrong_repair_is_refused_and_the_right_one_accepted(visit, number):
    repair = yaml.safe_load(EXERCISES[number - 1].read_text())["steps"][-1]["repair"]
    page, _ = visit("--paused")
    page.click(f"exercise-{number}")
    assert "Not repaired" in verdict(page)
    work(page, repair["wrong"][0])
    assert "Not repaired" in verdict(page) and repair["why"].strip() not in page.text("lessons")

    page.click("again")
    for shown, hint in enumerate(repair["hints"]):
        assert len(page.all("#hints li")) == shown
        page.click("hint")
        assert page.all("#hints li")[-1].text == hint.strip()
    work(page, repair["solution"])
    assert verdict(page) == "✓ Repaired." + repair["why"].strip()
    page.click("all-lessons")
    assert "✓" in page.all("#exercise-list li")[number - 1].text


def test_a_teachers_exercise_hides_its_fault_and_keeps_to_its_tools():
    Path("mine.yaml").write_text("""name: Mine
board: cxd1261
steps:
  - repair:
      task: Mend it.
      fault: {fault.swap_pins: "XV1,XV3"}
      tools: [rewire]
      judge: [{says: Too dark., if: [picture: {above: 50}]}]
      solution: {rewire: "XV1,XV3"}
      why: The secret.
""")
    with Lab("--paused", "--lessons", "mine.yaml") as lab:
        catalogue = lab.call("catalogue")
        mine = catalogue["lessons"][-1]
        assert mine["id"] == "mine" and "XV1" not in str(mine) and "secret" not in str(mine)
        lab.call("open", lesson=len(catalogue["lessons"]) - 1)
        assert "swap_pins" not in str([lab.call("lab.values"), lab.call("lab.describe")])
        assert "not among" in lab.call("set", values={"FAULT.swap_pins": "none"})["error"]
        assert not lab.call("set", values={"rewire": "XV1"})["ok"]
        assert lab.call("judge")["evidence"].startswith("Too dark.")
        lab.call("set", values={"rewire": "XV2,XV4"})
        lab.call("set", values={"REWIRE": "XV3,XV1"})
        accepted = lab.call("judge")
        assert accepted["right"] and accepted["why"] == "The secret."
