"""Exercises: the `repair` step, its cases, and a learner's attempt with --repair."""

import re
from pathlib import Path

import pytest

from support import camsim

# The grey card is black while HTSG holds the readout back, whatever the light.
EXERCISE = {
    "task": "Bring the picture back.",
    "fault": "{HTSG: 1}",
    "tools": "[HTSG, lux, fault.swap_pins, fault.shift_pin]",
    "look": "{pins: [XSG1, D0-D7, I2C], panel: editor}",
    "hints": "[Look at XSG1.]",
    "after": "1 frame",
    "judge": "[{says: It is still dark., if: [picture: {above: 50}]}]",
    "solution": "{HTSG: 0}",
    "wrong": "[{lux: 2000}]",
    "why": "No readout, no picture.",
}


def exercise(head="", tail="", **changes):
    """The step begins on line 3, and its keys follow in the order above."""
    keys = "".join(f"      {key}: {value}\n"
                   for key, value in (EXERCISE | changes).items() if value is not None)
    Path("e.yaml").write_text(f"board: cxd1261\nsteps:\n  - repair:\n{keys}{tail}{head}")
    return "e.yaml"


def attempt(*changes, status, **keys):
    options = [word for change in changes for word in ("--repair", change)]
    return camsim("run", exercise(**keys), *options, status=status)


def refusal(done):
    (sentence,) = re.findall(r"^ +refused: (.*)$", done.stdout, re.MULTILINE)
    return sentence


def verdicts(done):
    return re.findall(r"^(\w+) +e\.yaml: e \[(.*)\]$", done.stdout, re.MULTILINE)


def test_an_exercise_is_a_case_for_each_repair():
    assert verdicts(camsim("run", exercise())) == [
        ("pass", "unrepaired"), ("pass", "wrong: lux=2000"), ("pass", "solution")]


@pytest.mark.parametrize("keys, case, cause", [
    ({"fault": "{lux: 1500}", "wrong": None}, "unrepaired", "accepts the camera without a repair"),
    ({"wrong": "[{HTSG: 0}]"}, "wrong: HTSG=0", "accepts a wrong repair"),
    ({"solution": "{lux: 5}"}, "solution", "refused: It is still dark.")])
def test_an_exercise_fails_if_its_judge_errs(keys, case, cause):
    done = camsim("run", exercise(**keys), status=1)
    assert [name for verdict, name in verdicts(done) if verdict == "FAIL"] == [case]
    assert cause in done.stdout


def test_the_fault_is_there_from_power_on():
    first = "steps:\n  - expect: {probe: HTSG, equals: 1}"
    Path("e.yaml").write_text(Path(exercise()).read_text().replace("steps:", first))
    assert "3 passed" in camsim("run", "e.yaml").stdout


def test_later_steps_follow_only_the_solution():
    tail = "  - expect: {probe: lux, equals: 1}\n"
    done = camsim("run", exercise(tail=tail), status=1)
    assert [verdict for verdict, _ in verdicts(done)] == ["pass", "pass", "FAIL"]
    attempt("HTSG=0", tail=tail, status=0)


def test_an_attempt_is_one_case_and_its_changes_come_in_order():
    done = attempt("HTSG=1", "htsg=0", status=0)
    assert verdicts(done) == [("pass", "repair: HTSG=1, htsg=0")] and "refused" not in done.stdout
    attempt("HTSG=0", "HTSG=1", status=1)


def test_a_value_may_hold_commas_colons_and_blanks():
    attempt("HTSG=0", "fault.shift_pin=SHD:1 ns", status=0)
    attempt("HTSG=0", "fault.swap_pins=XV1, XV3", status=1)


@pytest.mark.parametrize("judge, sentence", [
    (EXERCISE["judge"],
     r"It is still dark\. \(the picture's mean of y should be above 50, but it measured [\d.]+\)"),
    ("[wait: 1 line, expect: {probe: HTSG, equals: 0}]", r"HTSG should be 0, but it measured 1\."),
    ("[measure: {quantity: period, pin: XSG1, below: 1, for: 1 field}]",
     r"The .*XSG1 cannot be measured; it should be below 1, but it measured too few edges\."),
    ("[check: {against: ccir, for: 30 lines}]",
     r"Line-period should be 63\.936 us to 64\.064 us, but it measured 63\.556 us\.")])
def test_a_refusal_is_one_plain_sentence(judge, sentence):
    done = attempt("none", judge=judge, status=1)
    assert verdicts(done) == [("FAIL", "repair: none")]
    assert re.fullmatch(sentence, refusal(done))


@pytest.mark.parametrize("change, cause", [
    ("ED0=0", "'ED0' is not one of the tools"), ("HTSG", "expected NAME=VALUE"),
    ("lux=bright", "lux: ")])
def test_a_bad_attempt_is_an_error_and_no_refusal(change, cause):
    done = attempt(change, status=2)
    assert f"--repair: {cause}" in done.stderr and "refused" not in done.stdout


def test_an_attempt_needs_one_exercise():
    Path("s.yaml").write_text("board: cxd1261\nsteps: [reset]\n")
    for paths, cause in [(["s.yaml"], "s.yaml:2: --repair needs a 'repair' step"),
                         ([exercise(), "s.yaml"], "one exercise"), (["."], "one exercise")]:
        assert cause in camsim("run", *paths, "--repair", "none", status=2).stderr


@pytest.mark.parametrize("keys, line, cause", [
    ({"task": None}, 3, "'task' is missing"),
    ({"tools": None}, 3, "'tools' is missing"),
    ({"fault": "{}"}, 5, "nothing is set"),
    ({"fault": "{HTSH: 1}"}, 5, "did you mean 'HTSG'"),
    ({"tools": "[]"}, 6, "no tools"),
    ({"tools": "[HTSG, lux, luks]"}, 6, "unknown name 'luks'"),
    ({"tools": "[HTSG, lux, HD]"}, 6, "HD can be read, but not set"),
    ({"hints": "Look."}, 8, "expected a list"),
    ({"after": "3"}, 9, "needs a unit"),
    ({"judge": "[]"}, 10, "the judge has no steps"),
    ({"judge": "[says: Dark.]"}, 10, "'if' is missing"),
    ({"judge": "[if: [reset]]"}, 10, "'says' is missing"),
    ({"judge": "[{says: Dark., if: []}]"}, 10, "'if' needs the steps"),
    ({"judge": "[repair: {}]"}, 10, "cannot stand inside another step"),
    ({"solution": "{ED0: 0}"}, 11, "'ED0' is not one of the tools"),
    ({"solution": "{lux: bright}"}, 11, "lux: "),
    ({"wrong": "[{lux: 1}, {ED0: 0}]"}, 12, "'ED0' is not one of the tools"),
    ({"wrong": "{lux: 1}"}, 12, "expected a list"),
    ({"hnits": "[]"}, 14, "did you mean 'hints'"),
    ({"tail": "  - repair: {}\n"}, 14, "at most one"),
    ({"head": "sweep: {lux: [1, 2]}\n"}, 14, "cannot have a sweep")])
def test_a_mistake_in_the_file_has_its_line_and_cause(keys, line, cause):
    done = camsim("run", exercise(**keys), status=2)
    assert re.search(rf"e\.yaml:{line}: .*{cause}", done.stderr)


def test_a_repair_inside_another_step_is_refused():
    Path("s.yaml").write_text(
        "board: cxd1261\nsteps:\n  - check: {against: eia, during: [repair: {}]}\n")
    assert "s.yaml:3: a 'repair' step cannot stand" in camsim("run", "s.yaml", status=2).stderr


def test_an_unknown_panel_is_remarked_on():
    done = camsim("run", exercise(look="{panel: editer}"))
    assert "e.yaml:7: unknown panel 'editer'; did you mean 'editor'?" in done.stdout
