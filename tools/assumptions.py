#!/usr/bin/env python3
"""Prints docs/assumptions.md, from the camsim on PATH."""

import json
import subprocess
from typing import Any

INTRODUCTION = """# Assumed and inert

`tools/assumptions.py` makes this from the models' tables. `camsim describe BOARD --assumptions`
shows the same with each meaning, and a [profile](command-line.md#profiles) corrects the numbers.
Assumed behaviour is on each board's own page. Nothing has been compared with real silicon."""


def camsim(*arguments: str) -> str:
    return subprocess.check_output(["camsim", *arguments], text=True)


def assumed(entries: list[dict[str, Any]]) -> str:
    return ", ".join(f"`{entry['name']}` {entry['default']}" for entry in entries
                     if entry.get("origin") == "assumed")


def main() -> None:
    print(INTRODUCTION)
    for line in camsim("list").splitlines():
        name = line.split()[0]
        board = json.loads(camsim("describe", name, "--json"))
        print(f"\n## {name}")
        for title, key in (("constants", "constants"), ("register defaults", "registers")):
            if values := assumed(board[key]):
                print(f"\n**Assumed {title}:** {values}")
        reasons: dict[str, list[str]] = {}
        for register in board["registers"]:
            if "inert" in register:
                reasons.setdefault(register["inert"], []).append(f"`{register['name']}`")
        if reasons:
            print("\n| Stored, but without effect | Why |\n|---|---|")
        for reason, names in reasons.items():
            print(f"| {', '.join(names)} | {reason} |")


if __name__ == "__main__":
    main()
