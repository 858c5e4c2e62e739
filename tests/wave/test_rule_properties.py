"""check against a plain evaluator of the manual's words. RULE_SEEDS tries more seeds."""

import json
import os
import subprocess
from random import Random

from damage import DAMAGES, Dump, add_stretch_of_x, cut_end, sound_dump, stop_pin, write_dump
from plain_rules import Waves, evaluate, judge_rule, where
from random_rules import FORMS, PINS, RuleMaker, crowded_dump, spelt, write_rules
from support import CAMSIM

SEEDS = range(int(os.environ.get("RULE_SEEDS", 48)))


def check(*options):
    done = subprocess.run([CAMSIM, "check", "a.vcd", "--rules", "a.rules.yaml", "--json", *options],
                          capture_output=True, text=True)
    assert done.returncode in (0, 1), done.stderr
    result = json.loads(done.stdout)
    assert result["passed"] == (done.returncode == 0)
    return result


def rounded(value):
    return value if value is None or isinstance(value, list) else round(float(value), 3)


def disagreements(plain, said):
    scale = 1e9 if said["unit"] == "s" else 1
    figures = {key: said[key] and said[key] * scale for key in ("lowest", "highest", "margin")}
    figures = {**said, **figures,
               "first_violations": [round(one["at"] * 1e9) for one in said["first_violations"]]}
    wrong = {key: (value, figures[key]) for key, value in plain.figures.items()
             if rounded(value) != rounded(figures[key])}
    if plain.verdict != said["verdict"]:
        wrong["verdict"] = plain.verdict, said["verdict"]
    return wrong


def generated_cases(seed):
    """(form, rule, the evaluator's verdict, the command's) for each rule of one file."""
    random = Random(seed)
    dump, maker = crowded_dump(random), RuleMaker(random)
    rules = [(form, maker.rule(form)) for form in FORMS * 2]
    may_rest = {pin: random.choice([True, True, random.randint(4, 30)])
                for pin in PINS + ["D"] if random.random() < 0.3}
    start = random.choice([0, 0, random.randint(1, dump.end // 3)])
    end = random.choice([None, None, random.randint(dump.end // 2, dump.end)])
    write_dump("a.vcd", dump)
    write_rules("a.rules.yaml", [rule for _, rule in rules], maker.definitions, may_rest)
    said = check(*["--from", f"{start}ns"] * bool(start), *["--to", f"{end}ns"] * bool(end))
    waves = Waves(dump, start, end)
    return [(form, rule, judge_rule(rule, waves, may_rest), said["rules"][f"r{n}"])
            for n, (form, rule) in enumerate(rules)]


def test_the_engine_agrees_with_the_plain_evaluator():
    reached = set()
    for seed in SEEDS:
        for form, rule, plain, said in generated_cases(seed):
            assert not disagreements(plain, said), (seed, spelt(rule), plain, said)
            if not plain.silent:
                reached.add((form, plain.verdict))
    assert reached == {(form, verdict) for form in FORMS
                       for verdict in ("pass", "fail", "not judged")}


def fitted(rule, waves):
    """With the tightest limits that the waves keep, or None if they do not pass it even so."""
    limits = {"min": "lowest", "max": "highest"}
    figures = judge_rule(rule, waves).figures
    if any(figures[limits[key]] is None for key in limits if key in rule):
        return None
    rule = {**rule, **{key: figures[limits[key]] for key in limits if key in rule}}
    return rule if judge_rule(rule, waves).verdict == "pass" else None


def specification(waves):
    """Rules that fit a sound dump. The first three are the periods of its pins."""
    free = {"min": 0, "max": waves.end}
    periods = []
    for pin in "ABC":
        edges = [0, *where(evaluate(("changes", pin), waves)), -1]
        pauses = [waves.span(*pair) for pair in zip(edges, edges[1:])]
        periods.append({"period": ("changes", pin), "max": max(pauses)})
    others = [rule for a, b, c in ("ABC", "BCA", "CAB") for rule in [
        {"width": ("high", a), **free},
        {"width": ("and", ("low", a), ("low", b)), **free},
        {"from": ("falls", a), "to": ("rises", b), **free},
        {"count": {("rises", a): 1}, "between": ("falls", b), **free},
        {"setup": [a], "before": ("rises", b), "min": 0, "while": ("high", c)}]]
    return periods + [rule for other in others if (rule := fitted(other, waves))]


def test_a_sound_dump_passes_and_a_damaged_one_fails_whenever_a_rule_is_broken():
    caught = set()
    for seed in SEEDS[:len(SEEDS) // 12]:
        random = Random(seed)
        sound = sound_dump(random, end=800)
        rules = specification(Waves(sound))
        write_rules("a.rules.yaml", rules)
        write_dump("a.vcd", sound)
        assert {one["verdict"] for one in check()["rules"].values()} == {"pass"}, seed
        for kind in DAMAGES:
            damage = kind(random, sound)
            write_dump("a.vcd", damage.dump)
            result, waves = check(), Waves(damage.dump)
            case = seed, kind.__name__, damage.pin, damage.at
            verdicts = [judge_rule(rule, waves) for rule in rules]
            for rule, plain, said in zip(rules, verdicts, result["rules"].values()):
                assert not disagreements(plain, said), (case, spelt(rule))
            must_fail = any(plain.verdict == "fail" for plain in verdicts)
            if kind is stop_pin:  # Until its longest pause is over, it may only be pausing.
                longest = rules["ABC".index(damage.pin)]["max"]
                must_fail |= sound.end - damage.dump.pins[damage.pin][-1][0] > longest
            if must_fail or kind is add_stretch_of_x:
                assert not result["passed"], case
                caught.add(kind)
    assert caught >= set(DAMAGES) - {cut_end}


def test_a_late_start_in_a_later_stretch_is_not_judged():
    """The evaluator knows only what fails. A rests for the first 30 ns of B's second pulse."""
    ticks = [time for time in range(2, 200, 2) if not 100 < time < 130]
    clock = [(time, "01"[n % 2]) for n, time in enumerate([0] + ticks)]
    write_dump("a.vcd", Dump({"A": clock, "B": [(0, "1"), (90, "0"), (101, "1")]}, 200))
    write_rules("a.rules.yaml", [{"period": ("rises", "A"), "max": 4, "while": ("high", "B")}])
    assert check()["passed"]
    assert check("--strict")["rules"]["r0"]["not_judged"] == ["no 'A rises' until 130 ns"]
