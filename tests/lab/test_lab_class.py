"""Many browsers at one lab, and the links that take them to the same place."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from browser import Lab, Page
from saved_files import STORED
from support import camsim, wait_until

VIEW = "[state.board.board, state.pins, state.view, state.cursor, state.mode, state.patch]"


@pytest.fixture
def other(downloads):
    with Page(downloads) as page:
        yield page


def test_two_browsers_do_not_disturb_each_other(visit, other):
    page, lab = visit()
    other.open(lab.url)
    other.click("tab-controls", "set-HTSG", "pause")
    wait_until(lambda: other.picture().mean() < 20)
    assert lab.call("lab.values")["values"]["HTSG"] == 0 and not lab.call("lab.values")["paused"]

    for browser in (page, other):
        browser.click("tab-lessons", "exercise-1")
    page.click("tool-HTSG", "check")
    other.click("check")
    assert "✓ Repaired" in page.text("verdict") and "Not repaired" in other.text("verdict")
    assert other["tool-HTSG"].is_selected() and len(lab.boards()) == 2
    wait_until(lambda: page.picture().mean() > 70 and other.picture().mean() < 20)

    other.click("all-lessons", "lesson-11")
    page.click("step-field", "step-field")
    assert page.state("state.board.board") == "cxd1261" and page.picture().mean() > 70
    assert other.errors() == []


def test_a_link_restores_the_lesson_the_changes_and_the_view(visit, other):
    page, _ = visit("--paused")
    page.click("lesson-3", "tab-editor")
    page.drag("XV2-fall", -4)
    page.click("tab-pins", "zoom-in", "tab-scopes", "step-edge", "tab-controls")
    wait_until(lambda: "side=controls" in page.driver.current_url)
    other.open(page.driver.current_url)
    assert other.state(VIEW) == page.state(VIEW)
    assert other.text("lessons") == page.text("lessons") and "3. " in other.text("lessons")
    assert other["scopes"].is_displayed() and other["controls"].is_displayed()
    assert other.state("state.values.retime") == "XV2:fall:-4clocks"

    # A reload keeps the board, and a link pasted into the same tab goes where it says.
    board = page.state("state.place.visit")
    page.driver.refresh()
    wait_until(lambda: page.state(VIEW) == other.state(VIEW))
    assert page.state("state.place.visit") == board
    page.driver.execute_script("location.hash = 'lesson=repair-2-backwards'")
    wait_until(lambda: "Repair 2." in page.text("lessons"))


def test_a_link_of_an_earlier_release_opens_the_same_view(visit):
    page, lab = visit("--paused")
    page.driver.get("about:blank")
    page.open(lab.url + (STORED / "0.3.0/link.txt").read_text().strip())
    assert page.state(VIEW) == [
        "cxd1261", ["HD", "XV1", "XV2", "XV3", "XV4", "H1"], {"from": 2478596825, "to": 2484882539},
        2481949206, "hold", {"column": 119, "row": 0}]
    assert page.state("state.values.retime") == "XV2:fall:-4clocks"
    assert "3. " in page.text("lessons")


def test_a_second_tab_follows_the_first_and_an_ended_board_comes_back(visit):
    page, lab = visit("--paused", "--idle", "8 s")
    page.click("exercise-1", "tool-D2")
    wait_until(lambda: "set=D2" in page.driver.current_url)
    # A tab that is hidden asks for nothing.
    page.driver.execute_script("Object.defineProperty(document, 'hidden', {get: () => self.away});"
                               "self.away = true")
    wait_until(lambda: lab.boards() == [])
    page.driver.execute_script("self.away = false")
    wait_until(lambda: len(lab.boards()) == 1 and page.state("state.values.D2") == 1
               and page.state("state.place.visit") > 2)
    page.settle()
    assert "Repair 1." in page.text("lessons")

    lab.call("open", page.driver.execute_script("return localStorage.browser"), board="mcb100")
    wait_until(lambda: page.state("state.board.board") == "mcb100")


def test_a_damaged_link_still_opens_the_lab(visit):
    page, lab = visit("--paused")
    page.driver.get("about:blank")
    page.open(lab.url + "#lesson=<b>gone&pins=nothing,HD&view=x,y&at=1e99&panel=lessons,&mode=7")
    assert page.text("message") == "This lab has no lesson called <b>gone."
    assert page.state("state.pins") == ["HD"] and page.picture().mean() > 70
    page.driver.get("about:blank")
    page.open(lab.url + "#board=mb86s02&set=scene=/etc/passwd")
    assert "not name a file" in page.text("message") and page.picture().mean() > 70


def test_a_full_lab_refuses_politely_until_a_seat_is_idle(other):
    with ThreadPoolExecutor(1) as pool, Lab("--seats", 1, "--idle", "5 s") as lab:
        lab.call("catalogue", "first")
        pool.submit(lab.call, "wait", "first", time="10 min")  # A call under way keeps its seat.
        other.driver.get(lab.url)
        wait_until(lambda: "Sorry, this lab is full" in other.text("full"))
        camsim("ctl", "--control", lab.control, "pause")  # A paused board hurries to its end.
        wait_until(lambda: other.text("position"))
        assert not other["full"].is_displayed()


def test_a_call_for_a_board_that_has_ended_does_not_reach_the_shared_one():
    with Lab("--paused", "--idle", "1 s") as lab:
        visit = lab.call("open", "pupil", board="cxd1261")["visit"]
        wait_until(lambda: lab.boards() == [])
        assert lab.call("set", "pupil", visit=visit, values={"HTSG": 1})["moved"]
        assert lab.call("lab.values")["values"]["HTSG"] == 0


def test_a_class_of_thirty_works_at_once():
    def pupil(number):
        name = f"pupil {number}"
        for call, details in [("open", {"lesson": 4}), ("set", {"values": {"lux": 100 + number}}),
                              ("lab.capture", {}), ("lab.overview", {})]:
            assert lab.call(call, name, **details)["ok"]
        return lab.call("lab.values", name)["values"]["lux"]

    with Lab("--paused") as lab, ThreadPoolExecutor(30) as pool:
        assert list(pool.map(pupil, range(30))) == list(range(100, 130))
        assert len(lab.boards()) == 30
