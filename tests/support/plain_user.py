"""Runs host programs as someone who is not root."""

import os
import shlex
import shutil
import subprocess
from pathlib import Path

from support import CAMSIM, NOBODY, PROGRAMS, run


class PlainUser:
    """Works in a folder that has camsim and a copy of `programs`."""

    def __init__(self, folder):
        self.folder = folder
        shutil.copy(CAMSIM, folder)
        shutil.copytree(PROGRAMS, folder, dirs_exist_ok=True)
        folder.chmod(0o777)
        drop = ["setpriv", f"--reuid={NOBODY}", f"--regid={NOBODY}", "--clear-groups"]
        self.prefix = (drop if os.geteuid() == 0 else []) + [
            "env", "-C", folder, f"TMPDIR={folder}", f"HOME={folder}",
            f"PATH={folder}:/usr/sbin:/usr/bin:/sbin:/bin"]

    def command(self, options, *words):
        return [str(word) for word in
                [*self.prefix, "camsim", "exec", *shlex.split(options), "--", *words]]

    def run(self, options, *words, **more):
        """`options` are those of `camsim exec`, from the board on."""
        return run(*self.command(options, *words), **more)

    def shell(self, options, script, **more):
        return self.run(options, "sh", "-ec", script, **more)

    def check(self, options, line, **more):
        """`line` is a Python file of `programs`, and its arguments."""
        return self.run(options, "python3", "-B", *line.split(), **more)

    def check_for_leaks(self, options, line):
        """Twice, the program prints camsim's process number and waits for a line."""
        command = self.command(options, "python3", "-B", *line.split())
        sanitizer = os.environ.get("ASAN_OPTIONS", "") + ":quarantine_size_mb=0"
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True,
                              env={**os.environ, "ASAN_OPTIONS": sanitizer}) as host:
            def holdings():
                process = Path("/proc", host.stdout.readline().strip())
                size = int((process / "statm").read_text().split()[0]) * os.sysconf("SC_PAGE_SIZE")
                links = [os.path.realpath(link) for link in (process / "fd").iterdir()]
                print(file=host.stdin, flush=True)
                sockets = sum("socket:" in link for link in links)
                return len(links) - sockets, sockets, size

            before, after = holdings(), holdings()
        assert host.returncode == 0
        files, sockets, size = (b - a for a, b in zip(before, after))
        # The last control client may not have been seen off yet.
        assert files == 0 and sockets <= 1 and size < 300_000, (before, after)

    def build(self, name, *flags):
        program = self.folder / "".join([name, *flags])
        if not program.exists():
            run("gcc", "-g", "-pthread", PROGRAMS / f"{name}.c", "-o", program, *flags)
        return program
