"""Hosts that say random things to a paused board, and the random cameras that they say them to."""

import json
import random
import re
import sys
from functools import cache, reduce
from operator import xor
from pathlib import Path

from support import CAMSIM, SOURCE, camsim

sys.path.insert(0, str(SOURCE / "tools/python"))
from camsim import Board, Read, Write  # noqa: E402

SS11X_SIZES = [0, 11, 56, 8, 7, 8, 21, 2, 5, 42, 14, 147, 13, 56, 23, 52, 8, 22, 8, 19, 48, 2, 8, 4]
MCB100_SIZES = [0, 14, 11, 7, 4, 18, 11, 5, 11, 5, 9]
CCB_FUNCTIONS = {"BRIGHTNESS": 0x02, "EXPOSURE": 0x04, "SHARPNESS": 0x06, "HUE": 0x0A,
                 "SATURATION": 0x0C}


@cache
def registers_of(board):
    described = json.loads(camsim("describe", board, "--json").stdout)
    return {each["name"]: each for each in described["registers"] if "default" in each}


def whole_bytes(board, place):
    """{name: the numbers in its address} of the writable registers that fill one byte."""
    return {name: [int(text, 16 if board == "mb86s02" else 10) for text in found.groups()]
            for name, each in registers_of(board).items()
            if each["access"] == "read-write" and (found := re.fullmatch(place, each["address"]))}


class Host:
    """Each kind has `act` for one random exchange, `survey` to read all that `profile` may change,
    and `plain`, the names of registers that nothing but the host changes."""

    board = None
    settings = {}

    def __init__(self, seed):
        self.dice = random.Random(seed)
        self.camera = None

    def pause(self, least=0.0002, most=0.03):
        self.camera.step(self.dice.uniform(least, most))

    def profile(self):
        assumed = [name for name in self.plain()
                   if registers_of(self.board)[name]["origin"] == "assumed"]
        return {name: (registers_of(self.board)[name]["default"] + self.dice.randrange(1, 40)) % 256
                for name in self.dice.sample(assumed, min(3, len(assumed)))}

    def run(self, work, profile=None, **settings):
        """Writes run.vcd, and returns the run's own log."""
        Path("true.profile.yaml").write_text(json.dumps({"board": self.board, **(profile or {})}))
        options = ["--profile=true.profile.yaml", "--log=run.jsonl", "--trace=run.vcd",
                   "--pins=" + ",".join(self.pins)]
        with Board(self.board, set={**self.settings, **settings}, options=options,
                   program=str(CAMSIM)) as self.camera:
            self.camera.step(0.05)
            work()
            self.camera.step(0.05)
        return [json.loads(line) for line in Path("run.jsonl").read_text().splitlines()]

    def chat(self, count):
        for _ in range(count):
            self.act()
            self.pause()


class Ss11xHost(Host):
    board, pins, rates = "ss11x", ["RXD", "TXD", "VD"], [200e3, 1e6, 24e6]

    def plain(self):
        return whole_bytes(self.board, r"CAT(3|6|10) byte (\d+)")

    def profile(self):
        return {**super().profile(), "serial.reply_delay": self.dice.randrange(100, 2000)}

    def ask(self, request, count):
        return self.camera.serial(bytes([len(request) + 1, *request]), count)

    def survey(self):
        for category in (3, 6, 10):
            for _ in range(3):
                self.ask([1, category, 1, SS11X_SIZES[category]], SS11X_SIZES[category] + 1)
                self.pause()

    def act(self):
        dice = self.dice
        kind = dice.choices(["any", "plain", "write", "wrong"], [3, 4, 3, 1])[0]
        category, byte = dice.choice(list(self.plain().values()))
        if kind == "any":
            category = dice.randrange(1, 24)
            byte = dice.randint(1, SS11X_SIZES[category])
        if kind == "write":
            self.ask([2, category, byte, dice.randrange(256)], 2)
        elif kind == "wrong":
            self.ask(dice.choice([[9, 1, 1, 1], [1, 30, 1, 1], [1, 7, 9, 1]]), 1)
        else:
            count = dice.randint(1, min(8, SS11X_SIZES[category] - byte + 1))
            self.ask([1, category, byte, count], count + 1)


class Ss11xMicrocomputer(Ss11xHost):
    pins, rates, settings = ["XCS", "SCK", "SI", "SO", "VD"], [4e6, 24e6], {"SIFSEL": 0}

    def profile(self):
        return Host.profile(self)

    def ask(self, request, count):
        self.camera.spi(bytes([len(request) + 1, *request]))
        self.camera.step(0.004)
        return self.camera.spi(bytes(count))


class Mcb100Host(Host):
    board, pins, rates = "mcb100", ["RXD", "TXD", "VD"], [100e3, 1e6, 24e6]

    def plain(self):
        places = whole_bytes(self.board, r"CAT(1|2|4) byte (\d+)")
        return {name: place for name, place in places.items() if name != "VSUB"}

    def pause(self, least=0.018, most=0.04):
        super().pause(least, most)

    def send(self, category, count, **changes):
        data = [0] * count
        for name, each in registers_of(self.board).items():
            found = re.fullmatch(rf"CAT{category} byte (\d+)(?: bits? (\d+)(?:-\d+)?)?",
                                 each["address"])
            if found and int(found[1]) <= count:
                value = changes.get(name, each["default"]) % (1 << each["width"])
                data[int(found[1]) - 1] |= value << int(found[2] or 0)
        return self.camera.serial(bytes([count + 2, category, *data]), count + 2)

    def survey(self):
        for category in (1, 2, 4):
            self.send(category, MCB100_SIZES[category])
            self.pause()

    def act(self):
        category = self.dice.choice([1, 1, 2, 2, 4, 3, 5, 6, 7])
        changes = {name: self.dice.randrange(256) for name in self.plain()}
        extra = 2 if self.dice.random() < 0.1 else 0
        self.send(category, extra + (MCB100_SIZES[category] if extra else
                                     self.dice.randint(1, MCB100_SIZES[category])), **changes)


class CcbEx37Host(Host):
    board, pins, rates = "ccb-ex37", ["RXD", "TXD", "VD"], [200e3, 1e6, 24e6]

    def plain(self):
        return ["PR_" + name for name in CCB_FUNCTIONS]

    def profile(self):
        return {**super().profile(), "done_fields": self.dice.randint(1, 8),
                "version": self.dice.randrange(256)}

    def ask(self, command, function=0, data=b""):
        request = bytes([command, function, len(data), *data])
        self.camera.serial(request + bytes([reduce(xor, request)]))
        head = self.camera.serial(read=3)
        self.camera.serial(read=head[2] + 1)
        if head[0] == 0xF8:
            self.camera.serial(read=4, within=10)

    def survey(self):
        self.ask(0xB1)
        for code in CCB_FUNCTIONS.values():
            self.ask(0x81, code)
        self.ask(0x86, 0x02, [40, 0])

    def act(self):
        dice = self.dice
        kind = dice.choices(["any", "plain", "write", "zoom", "wrong"], [3, 4, 2, 1, 1])[0]
        code = dice.choice(list(CCB_FUNCTIONS.values()))
        if kind == "any":
            self.ask(*dice.choice([(0x81, 0x0E), (0x82, 0xC2), (0x84, code), (0x91, 0x05), (0xB0,),
                                   (0xB1,), (0xB2,), (0x81, 0xC0), (0x85, 0x12)]))
        elif kind == "plain":
            self.ask(0x81, code)
        elif kind == "wrong":
            self.ask(*dice.choice([(0x8F,), (0x81, 0x03), (0x86, code, [0, 7])]))
        else:
            self.ask(0x86, 0xC0 if kind == "zoom" else code, [dice.randrange(100), 0])


class Mb86s02Host(Host):
    board, pins, rates = "mb86s02", ["SCL", "SDA"], [4e6, 8e6, 24e6]

    def plain(self):
        return {name: place for name, place in whole_bytes(self.board, r"(0[A-F]|[12].)h").items()
                if name not in ("G_I2", "G_I3")}

    def pause(self, least=0.00005, most=0.002):
        super().pause(least, most)

    def profile(self):
        return {**super().profile(), "VER": self.dice.randrange(3, 256)}

    def survey(self):
        self.camera.i2c(Write(0x61, b"\0"), Read(0x61, 0x30))

    def act(self):
        dice = self.dice
        self.camera.set(i2c_hertz=dice.choice([100_000, 400_000]))
        kind = dice.choices(["any", "plain", "write", "wrong"], [3, 4, 3, 1])[0]
        [address] = dice.choice(list(self.plain().values()))
        if kind == "write":
            self.camera.i2c(Write(0x61, bytes([address, dice.randrange(256)])))
        elif kind == "wrong":
            self.camera.i2c(Write(0x61, bytes([dice.randrange(0x70, 0x100), 1])))
        else:
            start = address if kind == "plain" else dice.randrange(0x70)
            self.camera.i2c(Write(0x61, bytes([start])), Read(0x61, dice.randint(1, 6)))


HOSTS = [Ss11xHost, Ss11xMicrocomputer, Mcb100Host, CcbEx37Host, Mb86s02Host]
