"""The manual keeps up with the product: what it shows is run as a reader would run it.

Its `console` blocks run from the package, so test_install.py has those.
"""

import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from support import BUILD, CAMSIM, PATIENCE, SOURCE, camsim, run, wait_until
from transcripts import PAGES, blocks_in

# These build or install camsim, which test_install.py does, or they start this very test.
BUILDS = re.compile(r"tools/(test|bench|demo|fuzz|lint|fresh-debian)\b|source tools/|cmake "
                    r"|cpack |sudo apt |build-bench/|CAMSIM_FUZZ_TARGET="
                    r"|tar -xf camsim-|export PATH=\$PWD/camsim-")
RUNS_UNTIL_STOPPED = re.compile(r"(build/)?camsim (serve|lab)\b")

# The reader's own programs: each must at least find the port that its command line gives it.
READERS_PROGRAM = '#!/bin/sh\nexec 3<>"$CAMSIM_SERIAL"\n'
FFPLAY_WITHOUT_A_SCREEN = '#!/bin/sh\nffmpeg -v error -i "$1" -frames:v 3 -f null - && echo shown\n'


def blocks(language):
    return [pytest.param(text, id=f"{page.stem}-{number}") for page in PAGES
            for number, text in enumerate(blocks_in(page.read_text(), language), 1)]


def commands_in(block):
    """One a line, but a here-document stays with its command."""
    commands = re.findall(r"^.*<<'END'\n(?s:.*?)^END$|^.*\S.*$", block.replace("\\\n", " "), re.M)
    return [text if "\n" in text else re.sub(r"\s+# .*| &$", "", text) for text in commands]


def executable(name, text):
    Path(name).write_text(text)
    Path(name).chmod(0o755)


@pytest.fixture
def checkout(monkeypatch):
    """A folder like the reader's. Of the scenarios it has one a board; ctest runs them all."""
    os.symlink(BUILD, "build")
    os.symlink(SOURCE / "examples", "examples")
    for board in ("cxd1261/exposure", "mb86s02/auto-load", "ccb-ex37/handshake", "ss11x/errors",
                  "mcb100/10.5-buffer-full"):
        Path("scenarios", board).parent.mkdir(parents=True)
        shutil.copy(SOURCE / f"scenarios/{board}.yaml", f"scenarios/{board}.yaml")
    for name in ("my-program", "my-tests", "host"):
        executable(name, READERS_PROGRAM)
    Path("bin").mkdir()
    executable("bin/ffplay", FFPLAY_WITHOUT_A_SCREEN)
    os.symlink(sys.executable, "bin/python3")  # Debian's, which has pyserial.
    monkeypatch.setenv("PATH", f"{Path('bin').resolve()}:{os.environ['PATH']}")
    monkeypatch.setenv("SHARD", "1")


def private(command):
    """Without the fixed ports and paths, which somebody else on this machine may be using."""
    return re.sub(r"--(tcp|rfc2217) \d+", r"--\1 0", command).replace("/tmp/", "./")


@pytest.fixture
def start_server():
    servers = []

    def start(command):
        log = Path(f"server-{len(servers)}.log")
        with log.open("w") as output:
            servers.append(subprocess.Popen(["bash", "-o", "pipefail", "-c", command],
                                            stdout=output, stderr=output, start_new_session=True))
        sign = "shown" if "ffplay" in command else "Ctrl-C"
        wait_until(lambda: sign in log.read_text() or servers[-1].poll() is not None)
        assert servers[-1].poll() is None, log.read_text()
        return re.search("CAMSIM_CONTROL=(.*)", log.read_text())[1]

    yield start
    for server in servers:
        os.killpg(server.pid, signal.SIGINT)  # As Ctrl-C does.
    assert [server.wait(PATIENCE) for server in servers] == [0] * len(servers)


@pytest.mark.parametrize("block", [block for block in blocks("sh")
                                   if not BUILDS.match(block.values[0])])
def test_commands(block, checkout, start_server, monkeypatch):
    if "photo.jpg" in block:
        run("ffmpeg", "-f", "lavfi", "-i", "testsrc", "-frames:v", 1, "photo.jpg")
    if "film.mp4" in block:
        run("ffmpeg", "-f", "lavfi", "-i", "testsrc=size=160x120:duration=1", "-pix_fmt", "yuv420p",
            "film.mp4")
    if block.startswith("camsim ctl"):
        monkeypatch.setenv("CAMSIM_CONTROL", start_server("camsim serve cxd1261"))
    for command in map(private, commands_in(block)):
        if RUNS_UNTIL_STOPPED.match(command):
            start_server(command)
            continue
        run("bash", "-ec", command, stdin=subprocess.DEVNULL,
            status=1 if "faulty_host" in command else 0)
        for made in re.findall(r"(?: -o|--video|--record|--junit) (\w\S*)", command):
            assert Path(made).stat().st_size > 0


@pytest.mark.parametrize("block", [block for block in blocks("sh")
                                   if BUILDS.match(block.values[0])])
def test_blocks_that_build_do_nothing_else_and_name_real_files(block):
    assert all(BUILDS.match(command) for command in commands_in(block))
    names = re.findall(r"(?:tools|examples)/[\w.-]+", block)
    assert all((SOURCE / name).exists() for name in names)


def test_no_command_hides_in_a_block_without_a_language():
    unmarked = [text for page in PAGES for language, text
                in re.findall(r"^```([^\n]*)\n(.*?)^```$", page.read_text(), re.M | re.S)
                if not language]
    command = re.compile(r"(^|\$ |build/)camsim [a-z]+ ", re.M)
    assert unmarked and not [text for text in unmarked if command.search(text)]


@pytest.mark.parametrize("block", [block for block in blocks("yaml")
                                   if re.search("^board:.*^steps:", block.values[0], re.M | re.S)])
def test_scenarios(block):
    Path("shown.yaml").write_text(block)
    assert "1 passed" in camsim("run", "shown.yaml").stdout


@pytest.mark.parametrize("block", blocks("python"))
def test_python(block):
    Path("test_shown.py").write_text(block)
    run(sys.executable, "-B", "-m", "pytest", "-p", "camsim.pytest_plugin", "test_shown.py",
        env={**os.environ, "PYTHONPATH": str(SOURCE / "tools/python")})


def test_links_in_the_docs_lead_somewhere():
    def anchors(page):
        return {re.sub(r"[^\w -]", "", title).lower().replace(" ", "-")
                for title in re.findall(r"^#+ (.*)", page.read_text(), re.M)}

    broken = []
    for page in PAGES:
        for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / name if name else page
            if not target.exists() or anchor and anchor not in anchors(target):
                broken.append((page.name, name, anchor))
    assert broken == []


def test_the_page_of_assumptions_is_current():
    made = run(sys.executable, SOURCE / "tools" / "assumptions.py", CAMSIM).stdout
    assert made == (SOURCE / "docs" / "assumptions.md").read_text(), "run tools/assumptions.py"
