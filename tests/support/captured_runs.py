"""A run of a board as an analyser would have caught it, and what `camsim decode` makes of that."""

import json
from dataclasses import dataclass

import numpy as np

from analyser_pins import Analyser, Signal
from support import camsim, read_vcd


def decode(board, capture, *options, status=0):
    done = camsim("decode", board, capture, "--json", *options, status=status)
    return [json.loads(line) for line in done.stdout.splitlines()]


def said(log, kind):
    """A reply on the microcomputer port is fetched later, which the two logs put differently."""
    return [(event["bytes"], event.get("reply"), event["text"].split("; the reply waits")[0])
            for event in log if event["kind"] == kind and "before the first" not in event["text"]
            and "does not show from" not in event["text"]]


def differences(log):
    return [{**difference, "time": event.get("time")} for event in log
            for difference in event.get("differences", [])]


def counted(log):
    return [difference for difference in differences(log) if difference["counted"]]


@dataclass
class Capture:
    board: str
    log: list
    start: float
    profile: dict


def signals_in(trace, start):
    signals = {}
    for pin, changes in read_vcd(trace).items():
        times = np.array([tick for tick, _ in changes[1:]]) * 1e-9 - start
        signals[pin] = Signal(bool(changes[np.sum(times <= 0)][1]), times[times > 0])
    return signals


def capture(kind, seed, work, pins=None, start=None):
    host = kind(seed)
    profile = host.profile()
    log = host.run(lambda: work(host), profile, lux=host.dice.choice([20, 5000]), scene="bars")
    if start is None:
        # Often in the middle of a packet.
        start = host.dice.choice(log[3:8])["time"] - host.dice.uniform(0, 0.003)
    signals = {pin: signal for pin, signal in signals_in("run.vcd", start).items()
               if pins is None or pin in pins}
    analyser = Analyser(host.dice.choice(kind.rates), host.dice.uniform(-200, 200), glitches=3)
    analyser.save("capture.vcd", signals, log[-1]["time"] + 0.045 - start, host.dice)
    return Capture(kind.board, log, start, profile)
