"""Timing rules as docs/reference/timing-rules.md words them, judged slowly over whole lists.

An expression is a tuple such as ("and", ("rises", "A"), ("high", "B")), and a rule is a dict with
the manual's keys. Times are ticks. A condition becomes a list of its truth just after each moment,
with None for unknown, and an event becomes a list of whether it happens at each.
"""

import math
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import groupby
from typing import NamedTuple


class Finding(NamedTuple):
    at: int
    value: object  # None where there is no figure to hold to a limit.
    wrong: bool
    judged: bool = True
    others: tuple = ()  # Values that count only for the range.


class Waves:
    """The stretch of a damage.Dump from `start` to `end`. D[0] and D[1] are the vector D.

    The first moment has the levels just before the start, so an edge at the start is the second.
    """

    def __init__(self, dump, start=0, end=None):
        self.start, self.end = start, dump.end if end is None else min(end, dump.end)
        later = sorted({self.end} | {time for changes in dump.pins.values() for time, _ in changes
                                     if max(start, 1) <= time < self.end})
        self.times = [start] + later
        self.moments = range(len(self.times))
        self.levels = {}
        for name, changes in sorted(dump.pins.items()):
            bit = [[level for time, level in changes if time <= now][-1]
                   for now in [max(start - 1, 0)] + later]
            lower = self.levels.get(name.split("[")[0], [""] * len(bit))
            self.levels[name.split("[")[0]] = [a + b for a, b in zip(bit, lower)]

    def span(self, first, last):
        return self.times[last] - self.times[first]

    def readable(self, pins):
        return [known("".join(levels)) for levels in zip(*(self.levels[pin] for pin in pins))]


def known(level):
    return "x" not in level and "z" not in level


def before(values):
    return values[:1] + values[:-1]


def where(values):
    return [n for n, value in enumerate(values) if value]


def runs(values):
    """(first, last + 1) of each run of true values."""
    groups = [list(group) for value, group in groupby(range(len(values)), lambda n: bool(values[n]))
              if value]
    return [(group[0], group[-1] + 1) for group in groups]


def is_event(node):
    if node[0] in ("and", "or", "named"):
        return any(is_event(part) for part in node[1:] if isinstance(part, tuple))
    return node[0] in ("rises", "falls", "changes", "starts", "ends", "toggles", "without",
                       "under", "over")


def pins_of(node):
    if isinstance(node, (list, dict)):
        return set().union(*map(pins_of, node))
    if isinstance(node, str):
        return {node}
    if node[0] in ("high", "low", "=", "!=", "rises", "falls", "changes"):
        return {node[1]}
    return pins_of([part for part in node[1:] if isinstance(part, tuple)])


@lru_cache(maxsize=1000)
def evaluate(node, waves):
    """While any of its pins is x or z, an expression is unknown, and then it starts afresh."""
    readable = waves.readable(pins_of(node))
    values = [None] * len(readable)
    for first, last in runs(readable):
        values[first:last] = evaluate_between(node, waves, first, last)
    return values


def evaluate_between(node, waves, first, last):
    kind, moments = node[0], range(last - first)
    if kind in ("high", "low", "=", "!="):
        wanted = {"high": 1, "low": 0}.get(kind, node[-1])
        return [(int(level, 2) == wanted) != (kind == "!=")
                for level in waves.levels[node[1]][first:last]]
    if kind in ("rises", "falls", "changes"):
        levels = waves.levels[node[1]][first:last]
        return [old != new and {"rises": "1", "falls": "0"}.get(kind, new) == new
                for old, new in zip(before(levels), levels)]
    parts = [evaluate(part, waves)[first:last] for part in node[1:] if isinstance(part, tuple)]
    parts = [[False] + part[1:] if is_event(of) else part
             for part, of in zip(parts, node[2:] if kind == "named" else node[1:])]
    a, b = parts[0], parts[-1]
    if kind == "named":
        return a
    if kind == "not":
        return [not value for value in a]
    if kind in ("starts", "ends", "toggles"):
        return [old != new and kind != ("ends" if new else "starts")
                for old, new in zip(before(a), a)]
    if kind == "without":
        return [x and not y for x, y in zip(a, b)]
    if kind == "and" and is_event(node):
        a, b = (part if is_event(of) else before(part) for part, of in zip(parts, node[1:]))
    if kind in ("and", "or"):
        return [all(both) if kind == "and" else any(both) for both in zip(a, b)]
    if kind == "until":
        alone = [n for n in moments if a[n] != b[n]]
        return [([False] + [a[m] for m in alone if m <= n])[-1] for n in moments]
    sign = {"under": -1, "over": 1}[kind]
    return [a[n] and any(b[:n])
            and sign * (waves.span(first + where(b[:n])[-1], first + n) - node[3]) > 0
            for n in moments]


KINDS = ["width", "during", "period", "between", "from", "since", "duty", "skew", "setup", "hold",
         "order", "together", "never", "always"]


class Judge:
    """Has a method for each of KINDS, which returns its findings."""

    def __init__(self, rule, waves):
        self.rule, self.waves, self.last = rule, waves, waves.moments[-1]
        self.kind = next(kind for kind in KINDS if kind in rule)
        self.data = pins_of(rule.get("setup", rule.get("hold", [])))
        self.pins = pins_of([rule[key] for key in [self.kind, "to", "count", "before", "after",
                                                   "clock"]
                             if key in rule and key not in ("setup", "hold")])
        self.while_pins = pins_of(rule.get("while", []))
        self.applies = self.of("while") if "while" in rule else [True] * len(waves.times)
        self.readable = waves.readable(self.pins | self.while_pins)
        self.active = [bool(a and b) for a, b in zip(self.applies, self.readable)]
        self.low, self.high = rule.get("min"), rule.get("max")
        if "equals" in rule:
            self.low, self.high = (rule["equals"] + way * rule.get("tolerance", 0)
                                   for way in (-1, 1))
        self.slack = min(rule.get("slack", 0), self.low / 2 if (self.low or 0) > 0 else math.inf)
        self.is_bounded_period = (self.kind == "period" and self.high is not None
                                  and not {"clock", "skip_over"} & set(rule))

    def role(self, pin):
        if self.kind in ("duty", "setup", "hold"):
            return "clock"
        if pin in pins_of([self.rule[key] for key in (self.kind, "to") if key in self.rule]):
            return "measured"
        if "clock" in self.rule:
            return "clock"
        return "counted" if (self.low or 0) > 0 and self.kind != "between" else "measured"

    def of(self, key, wrap=None):
        return evaluate((wrap, self.rule[key]) if wrap else self.rule[key], self.waves)

    def covers(self, first, last):
        if first == last:
            return self.active[first - 1] and self.active[first]
        return all(self.active[first:last])

    def cut(self, first):
        """When the rule next ceases to apply, or the dump ends."""
        return next((n for n in range(first, self.last) if not self.active[n]), self.last)

    @cached_property
    def weights(self):
        events = self.rule.get("count", {self.rule["clock"]: 1} if "clock" in self.rule else {})
        return [(evaluate(event, self.waves), weight) for event, weight in events.items()]

    def size(self, first, last):
        if not self.weights:
            return self.waves.span(first, last)
        return sum(weight * len(where(event[first:last])) for event, weight in self.weights)

    def margin(self, value):
        return min(([] if self.low is None else [value - self.low])
                   + ([] if self.high is None else [self.high - value]))

    def finding(self, moment, *values):
        """Of the worse of the values that are not skipped."""
        values = [value for value in values if self.rule.get("skip_under", value) <= value
                  < self.rule.get("skip_over", value + 1)]
        if not values:
            return []
        value = min(values, key=self.margin)
        return [Finding(self.waves.times[moment], value, self.margin(value) < -self.slack,
                        others=tuple(values))]

    def fault(self, moment):
        return [Finding(self.waves.times[moment], None, True, judged=False)]

    def overdue(self, first, last):
        """A stretch whose end has not come."""
        if self.high is None or "skip_over" in self.rule:
            return []
        return [one for one in self.finding(first, self.size(first, last))
                if one.value > self.high + self.slack]

    def stretches(self, starts, ends, at_once=False):
        """Each start waits for the next end, but only for as long as the rule applies."""
        waiting, unended = {}, {}
        for first in where(starts):
            last = next((n for n in where(ends) if n >= first + (not at_once)), None)
            if last is not None and self.covers(first, last):
                waiting.setdefault(last, []).append(first)
            elif self.active[first] and last != first:
                unended.setdefault(self.cut(first), first)
        return [one for last, firsts in waiting.items() for one in self.finding(
            last, self.size(firsts[-1], last), self.size(firsts[0], last))] + [
                one for cut, first in unended.items() for one in self.overdue(first, cut)]

    def width(self):
        return self.stretches(self.of(self.kind, "starts"), self.of(self.kind, "ends"))

    def waits(self):
        """(start, first event or None, end) of each stretch in which a period's rule applies."""
        if not self.is_bounded_period:
            return []
        events = where(self.of("period"))
        return [(first, next((n for n in events if first <= n <= last), None), self.cut(first))
                for first, last in runs(self.active)]

    def period(self):
        return self.stretches(self.of(self.kind), self.of(self.kind)) + [
            Finding(self.waves.times[first], self.size(first, last), True)
            for first, event, last in self.waits()
            if event is None and self.size(first, last) > self.high + self.slack]

    during, between = width, period

    def from_(self):
        return self.stretches(self.of("from"), self.of("to"), at_once=True)

    def since(self):
        starts = self.of("since")
        pairs = [(where(starts[:n + 1])[-1], n) for n in where(self.of("to"))
                 if any(starts[:n + 1])]
        return [one for pair in pairs if self.covers(*pair)
                for one in self.finding(pair[1], self.size(*pair))]

    def duty(self):
        holds, starts = self.of("duty"), where(self.of("duty", "starts"))
        return [one for first, last in zip(starts, starts[1:]) if self.covers(first, last)
                for one in self.finding(last, Fraction(
                    100 * sum(self.waves.span(n, n + 1) for n in range(first, last) if holds[n]),
                    self.waves.span(first, last)))]

    def skew(self):
        a, b = (evaluate(event, self.waves) for event in self.rule["skew"])
        found = []
        for first, last in runs(self.active):
            turns = [n for n in range(first, self.cut(first) + 1) if a[n] or b[n]]
            paired, late = set(), set()
            for n, then in zip(turns, turns[1:] + [None]):
                if a[n] and b[n]:
                    found += self.finding(n, 0) if self.covers(n, n) else []
                    continue
                if n in paired:
                    continue
                needs_partner = n not in late and self.size(first, n) > self.high
                is_other = then is not None and (b[then] and not a[then] if a[n] else
                                                 a[then] and not b[then])
                is_near = then is not None and self.size(n, then) <= self.high
                if is_other and (is_near or needs_partner):
                    found += self.finding(then, self.size(n, then))
                    (paired if is_near else late).add(then)
                elif needs_partner:
                    found += (self.fault(then) if is_near else
                              self.overdue(n, self.cut(first) if then is None else then))
        return found

    def bus(self, clock):
        """The moments of the pins' changes and of the clocks, and the clocks that meet an x."""
        clocks = [n for n in where(self.of(clock)) if self.active[n - 1]]
        changes, unknown = set(), []
        for pin in self.data:
            levels = self.waves.levels[pin]
            valid = (where(self.waves.readable([pin])) + [math.inf])[0]
            changes |= {n for n in self.waves.moments[1:] if levels[n] != levels[n - 1]
                        and (n > valid or n == valid and self.readable[n - 1])}
            unknown += [one for n in clocks for one in self.fault(n) if not known(levels[n - 1])
                        and (n > valid or "while" in self.rule)]
        return sorted(changes), clocks, unknown

    def setup(self):
        changes, clocks, unknown = self.bus("before")
        return unknown + [one for n in clocks if changes and changes[0] < n for one in self.finding(
            n, self.size(max(m for m in changes if m < n), n))]

    def hold(self):
        changes, clocks, unknown = self.bus("after")
        latest = {min(m for m in changes if m >= n): n for n in clocks
                  if changes and changes[-1] >= n}
        return unknown + [one for change, clock in latest.items()
                          for one in self.finding(change, self.size(clock, change))]

    def order(self):
        events = [evaluate(event, self.waves) for event in self.rule["order"]]
        turns = [(n, now) for n in self.waves.moments
                 if (now := where([event[n] for event in events])) and self.covers(n, n)]
        return [Finding(self.waves.times[n], None, now != [(then[0] + 1) % len(events)])
                for (m, then), (n, now) in zip(turns, turns[1:])
                if (len(then) == 1 or len(now) > 1) and self.covers(m, n)]

    def together(self):
        conditions = self.rule["together"]
        truths = [evaluate(one, self.waves) for one in conditions]
        changes = [evaluate(("toggles", one), self.waves) for one in conditions]
        return [one for n in where(self.active) if any(change[n] for change in changes)
                or n > 0 and self.readable[n - 1] and not self.active[n - 1]
                for one in self.finding(n, sum(truth[n] for truth in truths))]

    def lasting(self, values):
        """The runs of `values`, but for one that is over at the very start."""
        return [(first, min(last, self.last)) for first, last in runs(values)
                if last > self.last or self.waves.span(first, last) > 0]

    def never(self):
        if is_event(self.rule[self.kind]):
            return [one for n in where(self.of(self.kind)) if self.covers(n, n)
                    for one in self.fault(n)]
        wrong = self.of(self.kind, "not" if self.kind == "always" else None)
        return [one for _, last in self.lasting([a and b for a, b in zip(wrong, self.active)])
                for one in self.fault(last)]

    always = never


def is_about_single_pins(node):
    if node[0] in ("or", "named"):
        return all(is_about_single_pins(part) for part in node[1:] if isinstance(part, tuple))
    return len(pins_of(node)) == 1


def is_silent(judge, pin, role, may_rest):
    """By the table under "No pass by silence". `may_rest` is None, True or a time."""
    rule, waves, span = judge.rule, judge.waves, judge.waves.span
    levels, readable = waves.levels[pin], waves.readable([pin])
    opened = (where(judge.applies) + [None])[0]
    needed_from = 0 if role == "while" else opened
    if not any(readable):
        return needed_from is not None
    valid = where(readable)[0]
    if role != "data" and any(not readable[n] and judge.applies[n] is not False
                              for n in waves.moments[valid:]):
        return True
    moves = [valid] + [n for n in waves.moments[valid + 1:] if levels[n] != levels[n - 1]]
    edges = moves[1:] if role == "data" else where(evaluate(("changes", pin), waves))
    pauses = [(max(m for m in moves if m < n), n) for n in edges[1:]]
    rhythm = 2 * max(span(*pause) for pause in pauses) if len(edges) >= 6 else None
    if needed_from is not None and not (role == "data" and "while" in rule):
        if span(needed_from, valid) > max(span(needed_from, -1) / 10, rhythm or 0):
            return True

    plain = "while" not in rule and (
        judge.kind == "never" and is_about_single_pins(rule["never"])
        or judge.kind == "always" and len(judge.pins) == 1)
    if opened is None or may_rest is True or role != "while" and (plain or judge.is_bounded_period):
        return False
    stretches = [(first, min(last, judge.last)) for first, last in runs(judge.applies)]

    def times_applied(first, last):
        return [max(span(max(first, a), min(last, b)), 0) for a, b in stretches]

    if may_rest:
        stills = [(a, b) for a, b in zip(moves, moves[1:] + [judge.last])
                  if edges and a >= edges[0] and (readable[a] or role == "data")]
        if any(max(times_applied(*still)) > may_rest for still in stills):
            return True
    if not readable[-1]:
        return False
    if not edges and not may_rest:
        return role != "while"
    if role == "clock" and len(edges) >= 3:
        rhythm = 2 * max(span(*pause) for pause in pauses)
    may_stop = (role in ("data", "counted")
                or role == "while" and judge.kind not in ("never", "always"))
    allowed = may_rest or (None if may_stop else rhythm)
    if allowed is None and (may_stop or len(edges) < 4):
        return False
    still = (span(moves[-1], -1) if role == "while" else
             span(moves[-1], stretches[-1][1]) if judge.kind in ("never", "always") else
             sum(times_applied(moves[-1], judge.last)))
    if allowed is None:
        return still > 4 * max(span(*pause) for pause in pauses)
    return still > allowed or bool(
        role != "while" and edges and span(valid, edges[0]) > allowed
        and span(opened, edges[0]) > max(allowed, span(opened, -1) / 2))


class Verdict(NamedTuple):
    verdict: str
    silent: bool  # Whether a pin has not done its part. The violations are then not all listed.
    figures: dict  # With the keys of check --json.


def judge_rule(rule, waves, may_rest=None):
    if "cases" in rule:
        cases = [judge_rule(case, waves, may_rest) for case in rule["cases"]]
        verdict = min((case.verdict for case in cases), key=["fail", "pass", "not judged"].index)
        return Verdict(verdict, any(case.silent for case in cases), {})
    judge = Judge(rule, waves)
    found = getattr(judge, "from_" if judge.kind == "from" else judge.kind)()
    roles = ([(pin, "data") for pin in judge.data] + [(pin, judge.role(pin)) for pin in judge.pins]
             + [(pin, "while") for pin in judge.while_pins - judge.pins])
    silent = any(is_silent(judge, pin, role, (may_rest or {}).get(pin)) for pin, role in roles)
    silent |= any(event is not None and waves.span(first, event) > max(
        2 * judge.high, waves.span(first, last) / 2) for first, event, last in judge.waits())
    wrong = sorted(one.at for one in found if one.wrong)
    figures = {} if silent else {"violations": len(wrong), "first_violations": wrong[:10]}
    if judge.kind in ("never", "always"):
        judged = judge.lasting(judge.active)
    else:
        judged = figures["judged"] = sum(one.judged for one in found)
    if judge.kind not in ("never", "always", "order"):
        values = [value for one in found if one.value is not None
                  for value in (one.value, *one.others)]
        figures.update(lowest=min(values, default=None), highest=max(values, default=None),
                       margin=min(map(judge.margin, values), default=None))
    return Verdict("fail" if wrong or silent else "pass" if judged else "not judged", silent,
                   figures)
