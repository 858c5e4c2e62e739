"""The JSON Schemas for editors, against the files that we ship and against the parser."""

import json
import re
from pathlib import Path

import pytest
import yaml
from jsonschema import Draft7Validator

from support import SOURCE, camsim

SCENARIO, PROFILE, RULES = (json.loads((SOURCE / f"tools/schemas/{name}.schema.json").read_text())
                            for name in ("scenario", "profile", "rules"))
CHECK = ["check", "absent.vcd", "--rules"]
STEPS = SCENARIO["definitions"]["step"]["properties"]


def complaints(schema, text):
    return [error.message for error in Draft7Validator(schema).iter_errors(yaml.safe_load(text))]


def refusal(text, *options):
    Path("wrong.yaml").write_text(text)
    return camsim(*(options or ["run"]), "wrong.yaml", status=2).stderr


def known_keys(text, *options):
    return set(re.search(r"\(known: (.*)\)", refusal(text, *options))[1].split(", "))


def test_every_file_that_we_ship_is_valid():
    Draft7Validator.check_schema(SCENARIO)
    Draft7Validator.check_schema(PROFILE)
    seen = set()
    for file in (SOURCE / "scenarios").rglob("*.yaml"):
        if file.name.endswith(".rules.yaml"):
            continue
        schema = PROFILE if file.name.endswith(".profile.yaml") else SCENARIO
        assert not complaints(schema, file.read_text()), file
        seen.add(schema["title"])
    assert len(seen) == 2


def test_the_steps_and_boards_are_the_parsers():
    table = (SOURCE / "sim/scenario/step.cpp").read_text()
    assert set(STEPS) == set(re.findall(r'\{"(\w+)", parse_\w+\}', table))
    boards = {line.split()[0] for line in camsim("list").stdout.splitlines()}
    for schema in (SCENARIO, PROFILE):
        assert set(schema["properties"]["board"]["examples"]) <= boards


def test_the_keys_are_the_parsers():
    assert set(SCENARIO["properties"]) == known_keys("zzz: 1")
    for name, step in STEPS.items():
        if "properties" in step:
            board = "mb86s02" if name == "i2c" else "ss11x"
            text = f"{{board: {board}, steps: [{name}: {{zzz: 1}}]}}"
            assert set(step["properties"]) == known_keys(text), name


@pytest.mark.parametrize("text", [
    "steps: [reset]",
    "board: ss11x",
    "{board: ss11x, steps: [reset], sed: 1}",
    "{board: ss11x, steps: [reset], at: [lux=5]}",
    "{board: ss11x, steps: [reset], sweep: {lux: {from: 1}}}",
    *(f"{{board: ss11x, steps: [{step}]}}" for step in [
        "", "wait", "wiat: 1 s", "wait: 10", "{wait: 1 s, set: {lux: 5}}", "set: [lux]",
        "serial: {sned: 05}", "expect: {probe: gain}", "expect: {equals: 1}",
        "expect: {probe: gain, above: 1, tolerance: 1}", "picture: {channel: red, above: 1}",
        "run: {command: ls}", "check: {against: secam, for: 1 field}", "check: {against: eia}",
        "check: {for: 1 field}", "check: {rules: ccd, file: a.vcd, for: 1 field}",
        "check: {rules: ccd, for: 1 field, from: 1 ms}",
        "check: {rules: ccd, file: a.vcd, pins_of: chip}",
        "check: {rules: ccd, for: 1 field, pins_of: ccd}",
        "measure: {quantity: exposure, above: 0, for: 1 field, pins_of: ccd}",
        "measure: {quantity: exposure, above: 0, during: [wiat: 1 s]}"])])
def test_both_refuse_a_wrong_scenario(text):
    assert complaints(SCENARIO, text)
    assert "wrong.yaml:1" in refusal(text)


@pytest.mark.parametrize("text", [
    "eia.hd_width: wide", "eia.hd_width: 94.5", "eia: {hd_width: 94}", "board: [cxd1261]", "[94]"])
def test_both_refuse_a_wrong_profile(text):
    assert complaints(PROFILE, text)
    assert "wrong.yaml:1" in refusal(text, "describe", "cxd1261", "--profile")


@pytest.mark.parametrize("number", ["94", "094", "0x5E", "5Eh", "5E[h]", "0b1011110"])
def test_both_take_each_spelling_of_a_number(number):
    Path("right.yaml").write_text(f"eia.hd_width: {number}")
    assert not complaints(PROFILE, Path("right.yaml").read_text())
    assert "94" in camsim("describe", "cxd1261", "eia.hd_width", "--profile", "right.yaml").stdout


def test_the_manuals_check_steps_are_valid():
    manual = (SOURCE / "docs/reference/scenarios.md").read_text()
    steps = re.findall(r"^- (check: \{.*\})$", manual, re.MULTILINE)
    assert len(steps) >= 4
    assert not complaints(SCENARIO, f"{{board: ss11x, steps: [{', '.join(steps)}]}}")


def test_every_rule_file_that_we_ship_is_valid():
    Draft7Validator.check_schema(RULES)
    built_in = list((SOURCE / "sim/wave/rules").glob("*.rules.yaml"))
    assert set(RULES["definitions"]["include"]["examples"]) <= {
        file.name.split(".")[0] for file in built_in}
    for file in [*built_in, *(SOURCE / "tests/fuzz/cases/rules").glob("*.yaml"),
                 *(file for folder in ("examples", "scenarios", "tests", "tools")
                   for file in (SOURCE / folder).rglob("*.rules.yaml"))]:
        assert not complaints(RULES, file.read_text()), file
    manual = (SOURCE / "docs/reference/timing-rules.md").read_text()
    for text in re.findall(r"```yaml\n(.*?)```", manual, re.DOTALL):
        assert not complaints(RULES, text), text


@pytest.mark.parametrize("part, text", [
    (None, "zzz: 1"), ("include", "include: {zzz: 1}"), ("pin", "pins: {A: {zzz: 1}}")])
def test_the_keys_of_a_rule_file_are_the_parsers(part, text):
    schema = RULES["definitions"][part] if part else RULES
    assert set(schema["properties"]) == known_keys(text, *CHECK)


def test_the_keys_of_a_rule_are_the_parsers():
    """They are too many for an error to list."""
    parser = (SOURCE / "sim/wave/rules/rule_parser.cpp").read_text()
    case, more = (set(re.findall(r'"(\w+)"', re.search(start + r"\{(.*?)\}", parser, re.DOTALL)[1]))
                  for start in ("case_keys", r"keys\.end\(\), "))
    assert set(RULES["definitions"]["case"]["properties"]) == case
    assert set(RULES["definitions"]["rule"]["properties"]) == case | more


@pytest.mark.parametrize("text", [
    "rules: a", "rules: [never: A rises]", "include: {prefix: a}", "pins: {A: {pulled: up}}",
    "pins: [A]", "define: {a: [A high]}", "slack: 5",
    *(f"rules: [{{name: a, {keys}}}]" for keys in [
        "min: 1 ns", "width: A high", "width: A high, min: wide", "width: [A high], min: 1 ns",
        "width: A high, period: A rises, min: 1 ns", "width: A high, min: 1 ns, tolerance: 1 ns",
        "width: A high, min: 1 ns, equals: 2 ns", "from: A rises, min: 1 ns",
        "count: A rises, min: 1", "count: A rises, between: B rises, min: -1",
        "between: A rises, min: 1", "skew: [A rises], max: 1 ns",
        "skew: [A rises, B rises], min: 1 ns", "setup: D, after: CL, min: 1 ns",
        "hold: [], after: CL, min: 1 ns", "order: A rises", "never: A rises, max: 1", "cases: []",
        "cases: [{name: b, never: A high}]",
        "min: 1 ns, cases: [width: A high], shortest_of: [width: A low]"])])
def test_both_refuse_wrong_rules(text):
    assert complaints(RULES, text)
    assert "wrong.yaml:1" in refusal(text, *CHECK)
