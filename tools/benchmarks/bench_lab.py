"""What a class costs: thirty browsers at one lab, each with a board of its own."""

import http.client
import json
import os
import subprocess
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from harness import ROUNDS, Benchmark, BenchmarkError, Figure, Workshop

PUPILS = 30


def call(url: str, pupil: int, name: str, **details: Any) -> None:
    link = http.client.HTTPConnection(urlsplit(url).netloc)
    link.request("POST", "/call", json.dumps({"call": name, **details}),
                 {"Camsim-Browser": f"pupil {pupil}"})
    reply = json.loads(link.getresponse().read())
    if not reply["ok"]:
        raise BenchmarkError(f"the lab refused {name}: {reply['error']}")


def edit(url: str, pupil: int, clocks: int) -> float:
    """What the page asks for when an edge has been dragged; the seconds that it takes."""
    start = time.monotonic()
    call(url, pupil, "set", values={"retime": f"XV1:rise:{clocks}clocks"})
    call(url, pupil, "lab.capture")
    call(url, pupil, "lab.charge", at=6.3e9, column=93, row=0)
    call(url, pupil, "lab.rules")
    return time.monotonic() - start


def peak_megabytes(pid: int) -> float:
    """Of the process and its children, as if all had been at their peaks together."""
    status = Path(f"/proc/{pid}/status").read_text()
    children = [int(child) for listing in Path(f"/proc/{pid}/task").glob("*/children")
                for child in listing.read_text().split()]
    own = int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
    return own + sum(map(peak_megabytes, children))


def measure(shop: Workshop) -> Iterator[Figure]:
    command = [str(shop.camsim), "lab", "--quiet"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as lab:
        try:
            assert lab.stdout is not None
            url = next(line.strip().removeprefix("CAMSIM_WEB=") for line in lab.stdout
                       if line.startswith("CAMSIM_WEB="))
            for pupil in range(PUPILS):
                call(url, pupil, "open", board="cxd1261")
            alone = min(edit(url, 0, 1 + n) for n in range(ROUNDS))
            with ThreadPoolExecutor(PUPILS) as pool:
                together = max(max(pool.map(edit, [url] * PUPILS, range(PUPILS), [n] * PUPILS))
                               for n in (5, 13))
            used = peak_megabytes(lab.pid)
        finally:
            lab.terminate()
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 1e6
    yield Figure(f"memory for {PUPILS} timing editors", used / memory, " of this machine's",
                 f"{used:.0f} MB of {memory:.0f}", below=0.5)
    yield Figure("an edit's answer when all edit at once, against one alone", together / alone, "x",
                 f"{together:.2f} s against {alone:.2f} s")


BENCHMARK = Benchmark("lab", ["camsim"], measure)
