"""The manual's `console` blocks, typed into a shell. docs/developing/testing.md has the rules."""

import os
import pty
import re
import select
import signal
import subprocess
import tty
from dataclasses import dataclass
from pathlib import Path

from gpio_tools import major_version
from support import BUILD, PATIENCE, SOURCE

PAGES = [SOURCE / "README.md", *sorted(SOURCE.glob("docs/**/*.md"))]

# A command goes on after a backslash, and takes its here-document with it.
STEP = re.compile(r"""^\$\ (?P<command> (?:.*\\\n)* (?: .*<<'END'.*\n (?s:.*?) ^END\n | .*\n ))
                      (?P<output> (?: (?!\$\ ) .*\n )* )""", re.MULTILINE | re.VERBOSE)
INTERRUPT = "^C\n"
# What only a busy machine prints: one warning, and progress that the command erases again.
WHEN_BUSY = re.compile(r".*cannot hold the pace.*\n|(\r[^\r\n]*\x1b\[K)*\r\x1b\[K")

# The package's files join those of /usr, the checkout and the build are covered, and the only
# network is a loopback of our own. So a page may name installed paths and fixed ports.
MOUNTS = """mount -t overlay overlay -o "lowerdir=$1:/usr" /usr
mount -t tmpfs none "$2"
mount -t tmpfs none "$3"
"""
INSTALL = MOUNTS + "busybox ip link set lo up\nexec bash -s"


def blocks_in(text, language):
    """Leaves out those that are marked for another libgpiod than this system's."""
    found = re.findall(rf"^```{language}(?: libgpiod-(\d))?\n(.*?)^```$", text, re.M | re.S)
    return [block for version, block in found if not version or int(version) == major_version()]


@dataclass
class Step:
    command: str
    output: str
    interrupted: bool

    def is_shown_by(self, seen):
        """A line of `...` stands for any lines, and `...` in a line for any text."""
        pattern = "".join(r"(?:.*\n)*" if line == "..."
                          else ".*".join(map(re.escape, line.split("..."))) + r" *\n"
                          for line in self.output.splitlines())
        return bool((re.match if self.interrupted else re.fullmatch)(pattern, seen))


def steps_in(text):
    steps = []
    for block in blocks_in(text, "console"):
        assert block.startswith("$ "), block
        steps += [Step(command, output.removesuffix(INTERRUPT), output.endswith(INTERRUPT))
                  for command, output in STEP.findall(block)]
    return steps


def with_package(unpacked):
    """A Reader's launcher, for a machine where the package is installed."""
    return ["unshare", "--map-root-user", "--mount", "--net", "sh", "-ec", INSTALL, "install",
            unpacked, BUILD.resolve(), SOURCE]


class Reader:
    """Has a shell in an empty folder. `launcher` starts that shell."""

    PROMPT = re.compile(r"\x1e(\d+)\n\Z")

    def __init__(self, folder, launcher=("bash", "-s"), path="/usr/bin:/bin"):
        self.script = Path(folder, "command.sh").resolve()
        home = self.script.with_name("home")
        home.mkdir()
        self.screen, self.terminal = pty.openpty()
        tty.setraw(self.terminal)
        sanitizers = {name: value for name, value in os.environ.items() if "SAN_OPTIONS" in name}
        self.shell = subprocess.Popen(
            launcher,
            stdin=subprocess.PIPE, stdout=self.terminal, stderr=self.terminal, text=True, cwd=home,
            env={"PATH": path, "HOME": home, "TMPDIR": home.parent, "TERM": "dumb",
                 "LANG": "C.UTF-8", **sanitizers},
            start_new_session=True)
        os.close(self.terminal)
        self.status = 0
        self.seen = b""
        assert self.enter(Step("trap : INT; set -o pipefail", "", False)) == ""

    def __enter__(self):
        return self

    def __exit__(self, *_):
        os.killpg(self.shell.pid, signal.SIGKILL)
        self.shell.communicate()
        os.close(self.screen)

    def read_until(self, condition):
        while not condition(text := WHEN_BUSY.sub("", self.seen.decode(errors="replace"))):
            assert select.select([self.screen], [], [], PATIENCE)[0], f"nothing follows:\n{text}"
            try:
                self.seen += os.read(self.screen, 65536)
            except OSError:
                raise AssertionError(f"the shell has ended:\n{text}") from None
        return text

    def enter(self, step):
        """Returns all that the terminal shows, and keeps the exit status."""
        self.script.write_text(step.command)
        self.seen = b""
        print(f"(exit {self.status}); source '{self.script}' </dev/null; printf '\\36%d\\n' $?",
              file=self.shell.stdin, flush=True)
        if step.interrupted:
            text = self.read_until(lambda seen: step.is_shown_by(seen) or self.PROMPT.search(seen))
            assert not self.PROMPT.search(text), f"$ {step.command}ended by itself:\n{text}"
            os.killpg(self.shell.pid, signal.SIGINT)
        text, status, _ = self.PROMPT.split(self.read_until(self.PROMPT.search))
        self.status = int(status)
        return text

    def follow(self, text):
        """A command must succeed, unless the page goes on to show its status."""
        steps = steps_in(text)
        for step, following in zip(steps, [*steps[1:], None]):
            seen = self.enter(step)
            assert step.is_shown_by(seen), f"$ {step.command}{seen}The page has:\n{step.output}"
            if not (following and following.command == "echo $?\n"):
                assert self.status == 0, f"$ {step.command}{seen}Its status is {self.status}."
