"""What the tests of users' files share."""

from pathlib import Path

from support import SOURCE, camsim

STORED = SOURCE / "tests/product/stored"

SAVED_AS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "other case": lambda text: text.swapcase().encode(),
    "no last newline": lambda text: text.rstrip().encode(),
}


def run_steps(head, *steps):
    Path("steps.yaml").write_text(f"{head}\nsteps:\n" + "".join(f"  - {step}\n" for step in steps))
    assert "1 passed" in camsim("run", "steps.yaml").stdout


def refusal(*arguments, **options):
    return camsim(*arguments, status=2, **options).stderr
