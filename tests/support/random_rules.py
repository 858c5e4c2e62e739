"""Rules and crowded waveforms made from a seed, in the forms that plain_rules.py judges."""

import json
from pathlib import Path

from damage import OTHER, Dump
from plain_rules import is_event

PINS = ["A", "B", "C", "E"]
FORMS = ["width", "period", "from", "since", "count between", "count during", "count from",
         "count since", "duty", "skew", "setup", "hold", "order", "together", "never event",
         "never", "always", "cases"]


def crowded_dump(random):
    """On so coarse a grid that many edges coincide. Some pins stop, start late, or are x or z."""
    end = random.randint(30, 120)
    pins = {}
    for name in PINS + ["D[0]", "D[1]"]:
        grid, longest = random.choice([1, 2, 2, 4]), random.randint(1, 6)
        fault = random.choice(["stops", "late", "still", "x", "x at first"] + [None] * 25)
        changes = [(0, random.choice("01"))]
        time = random.randint(0, end) if fault == "late" else 0
        last = {"stops": random.randint(0, end), "still": 0}.get(fault, end)
        while (time := time + grid * random.randint(1, longest)) <= last:
            changes.append((time, OTHER[changes[-1][1]]))
        if fault == "x":
            n = random.randrange(len(changes))
            changes[n] = (changes[n][0], random.choice("xz"))
        if fault == "x at first":
            changes[:random.choice([1, 1, 2, 5, 200])] = [(0, random.choice("xz"))]
        pins[name] = changes
    return Dump(pins, end)


class RuleMaker:
    def __init__(self, random):
        self.random, self.definitions = random, []
        for n in range(4):
            self.definitions.append(("named", f"d{n}", (self.event, self.condition)[n % 2](2)))

    def depth(self):
        return self.random.choice([0, 0, 0, 1, 1, 2, 3])

    def named(self, event):
        return [one for one in self.definitions if is_event(one) == event]

    def condition(self, depth=None):
        pick = self.random.choice
        depth = self.depth() if depth is None else depth
        if depth == 0:
            return pick([(level, pin) for level in ("high", "low") for pin in PINS]
                        + [(test, "D", pick(range(4))) for test in ("=", "!=")] + self.named(False))
        kind = pick(["and", "or", "not", "until"])
        part = self.event if kind == "until" else self.condition
        return kind, *(part(pick(range(depth))) for _ in range(1 if kind == "not" else 2))

    def event(self, depth=None):
        pick = self.random.choice
        depth = self.depth() if depth is None else depth
        if depth == 0:
            return pick([(edge, pin) for edge in ("rises", "falls", "changes") for pin in PINS]
                        + [("changes", "D")] + self.named(True))
        a, b, c = (part(pick(range(depth))) for part in (self.event, self.event, self.condition))
        return pick([("or", a, b), ("and", a, b), ("and", a, c), ("and", a, c), ("without", a, b),
                     (pick(["under", "over"]), a, b, pick(range(1, 8))),
                     ("starts", c), ("ends", c), ("toggles", c)])

    def rule(self, form):
        random, event, condition = self.random, self.event, self.condition
        if form == "cases":
            return {"cases": [self.rule(one) for one in random.sample(FORMS[:-1], 2)]}
        kind = form.split()[-1]
        bus = random.sample(PINS + ["D"], random.randint(1, 2))
        several = range(random.randint(2, 4))
        rule = ({kind: condition()} if kind in ("width", "during", "duty", "never", "always") else
                {kind: event()} if kind in ("period", "between") else
                {kind: event(), "to": event()} if kind in ("from", "since") else
                {kind: bus, "before": event()} if kind == "setup" else
                {kind: bus, "after": event()} if kind == "hold" else
                {kind: [event(), event()]} if kind == "skew" else
                {kind: [condition() for _ in several]} if kind == "together" else
                {"never": event()} if kind == "event" else
                {kind: [event() for _ in several]})
        if kind == "order" and random.random() < 0.3:
            rule["order"] = [(edge, random.choice(PINS[:2])) for edge in ("rises", "falls")]
        ends = rule.get("skew") or rule.get("order") or rule.get("together") or [
            rule[key] for key in ("from", "since", "to") if key in rule]
        if len({text(one) for one in ends}) < len(ends):  # The parser refuses such a rule.
            return self.rule(form)
        if random.random() < 0.35:
            rule["while"] = condition()
        if kind in ("order", "never", "always", "event"):
            return rule
        if form.startswith("count"):
            rule["count"] = {event(): random.choice([1, 1, 0.5, 2])
                             for _ in range(random.choice([1, 1, 2]))}
        elif kind in ("width", "period", "from", "since") and random.random() < 0.2:
            rule["clock"] = event(0)
        top = (100 if kind == "duty" else
               4 if kind == "together" or "count" in rule or "clock" in rule else 24)
        low, high = sorted([random.randint(0, top // 2), random.randint(0, top)])
        rule.update({"min": low} if kind in ("setup", "hold") else
                    {"max": high} if kind == "skew" else
                    random.choice([{"min": low}, {"max": high}, {"min": low, "max": high},
                                   {"equals": high, "tolerance": low}]))
        if top == 24 and random.random() < 0.1:
            rule["slack"] = random.randint(1, 3)
        if kind not in ("setup", "hold", "skew", "together", "duty"):
            for key, value in ("skip_under", top // 4), ("skip_over", top // 2 + 1):
                if random.random() < 0.12:
                    rule[key] = random.randint(value, value + top // 4)
        return rule


def text(node, within=None):
    """Brackets are left out where the manual says which binds first."""
    kind = node[0]
    if kind == "named":
        return node[1]
    if kind in ("high", "low", "rises", "falls", "changes"):
        return f"{node[1]} {kind}"
    if kind in ("=", "!="):
        return f"{node[1]} {kind} {node[2]}"
    if kind in ("starts", "ends", "toggles"):
        return f"({text(node[1])}) {kind.replace('toggles', 'changes')}"
    a, b = text(node[1], kind), text(node[1 if kind == "not" else 2], kind)
    words = {"not": f"not {a}", "without": f"{a} and not {b}", "until": f"from {a} until {b}",
             "and": f"{a} and {b}", "or": f"{a} or {b}"}.get(
                 kind) or f"{a} {kind} {node[3]} ns after {b}"
    bare = within is None or (within, kind) in [("or", "and"), ("or", "not"), ("and", "not")]
    return words if bare else f"({words})"


def spelt(rule):
    """As it stands in a file. A tick is 1 ns."""
    unit = (" %" if "duty" in rule else "" if "count" in rule or "together" in rule else
            " clocks" if "clock" in rule else " ns")

    if "cases" in rule:
        return {"cases": [spelt(case) for case in rule["cases"]]}

    def spell(value):
        if isinstance(value, dict):
            return {text(event): weight for event, weight in value.items()}
        if isinstance(value, list):
            return [spell(item) for item in value]
        return text(value) if isinstance(value, tuple) else (
            value if isinstance(value, str) else f"{value}{unit}")

    return {key: spell(value) for key, value in rule.items()}


def write_rules(path, rules, definitions=(), may_rest=None):
    """The rules are named r0, r1 and so on. JSON is YAML too."""
    Path(path).write_text(json.dumps({
        "define": {name: text(node) for _, name, node in definitions},
        "pins": {pin: {"may_rest": True if rest is True else f"{rest} ns"}
                 for pin, rest in (may_rest or {}).items()},
        "rules": [{"name": f"r{n}", **spelt(rule)} for n, rule in enumerate(rules)]}, indent=1))
